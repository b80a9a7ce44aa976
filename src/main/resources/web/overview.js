// The plan at a glance.
import {byUrgency, orderBadge} from './board.js';
import {badge, card, fill, h, meter, table} from './dom.js';
import {amount, clock, counted, day, deadline, inHours, lasting, when} from './format.js';

const MOST_URGENT = 8;

/** nameOrder makes an order's name, as a link where there is somewhere to go. */
export function overviewView(nameOrder) {
  const element = h('div.stack');
  const age = h('strong');
  let plannedAt = 0;
  return {
    element,
    show(board, now) {
      plannedAt = board.planned_at;
      fill(element, figures(board, now == null ? null : age), notices(board),
        h('div.columns', {}, loads(board), h('div.stack', {}, savings(board), urgent(board, nameOrder))));
    },
    tick(now) {
      age.textContent = lasting(Math.max(0, now - plannedAt));
    },
  };
}

function figures(board, age) {
  const orders = [...board.orders.values()];
  const figure = (title, value, note, bad) =>
    h('div.card.figure' + (bad ? '.bad' : ''), {}, h('h2', {}, title), value instanceof Node ? value : h('strong', {}, value), h('p.muted', {}, note));
  const unplanned = orders.filter(order => order.unplanned).length;
  return h('div.figures', {},
    figure('Late orders', amount(board.kpis.late_orders), `of ${amount(orders.filter(order => order.end != null).length)} planned`, board.kpis.late_orders > 0),
    figure('Not planned', amount(unplanned), unplanned ? 'left out of the lists' : 'every open order is in', unplanned > 0),
    figure('Tardiness', inHours(board.kpis.tardiness), board.kpis.max_tardiness ? `weighted; at worst ${lasting(60 * board.kpis.max_tardiness)}` : 'weighted by urgency'),
    figure('Changeovers', inHours(board.kpis.setup), 'of machine time'),
    figure('Work ends', day(board.end), `at ${clock(board.end)}`),
    age && figure('Age of the plan', age, `made ${when(board.planned_at)}`));
}

function notices(board) {
  return board.notices.length > 0 && h('details.card.notices', {open: board.notices.length <= 3},
    h('summary', {}, badge('warn', `${counted(board.notices.length, 'notice')} about the data`)),
    h('ul', {}, board.notices.map(notice => h('li', {}, notice))));
}

function loads(board) {
  return card('Load by work centre', h('p.muted', {}, 'Setups and runs, as a share of working time until the line is done.'),
    table(['Line', 'Work centre', 'Load', '#Share', '#Hours', ''], board.loads.map((load, index) => [
      board.loads[index - 1]?.line === load.line ? '' : h('b', {}, load.line), load.work_center, meter(load.share, load.bottleneck ? 'warn' : 'plain'),
      `${amount(100 * load.share)}%`, amount(load.busy / 3600), load.bottleneck && badge('warn', 'Bottleneck'),
    ]), 'There are no machines.'));
}

function savings(board) {
  const row = (title, term, text) => {
    const saved = board.due_date_order[term] - board.kpis[term];
    return [title, text(board.due_date_order[term]), text(board.kpis[term]),
      Math.abs(saved) < 0.5 ? '–' : saved > 0 ? h('b.good', {}, `${text(saved)} less`) : `${text(-saved)} more`];
  };
  return card('What the plan saves', table(['', '#In due-date order', '#This plan', '#Difference'], [
    row('Late orders', 'late_orders', amount), row('Tardiness', 'tardiness', inHours),
    row('Changeovers', 'setup', inHours), row('Time until all is done', 'makespan', inHours)]));
}

function urgent(board, nameOrder) {
  const orders = byUrgency(board).filter(order => order.unplanned || order.end != null).slice(0, MOST_URGENT);
  return card('Most urgent orders', table(['Order', 'Product', 'Due', 'State'],
    orders.map(order => [nameOrder(order.id), order.product, h('time', {}, deadline(order.due)), orderBadge(order)]), 'There is no open order.'));
}
