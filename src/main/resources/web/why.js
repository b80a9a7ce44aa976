// Why an order is done when it is.
import {orderBadge, readOrder} from './board.js';
import {badge, card, h, meter, route, table} from './dom.js';
import {amount, counted, deadline, exactly, lasting, momentOf, when} from './format.js';

const CAUSES = {
  release: 'Waiting for release', queueing: 'Queueing', changeover: 'Changeovers', non_working: 'Outside shifts',
  downtime: 'Downtime', transfer: 'Transfer', running: 'Running',
};
const MOST_NAMED = 5;

export function explanation(answer, orderLink) {
  const order = readOrder(answer);
  return card([order.id, ' ', orderBadge(order)],
    h('p', {}, `${amount(order.quantity, 3)} × ${order.product}`, order.due != null && `, due ${deadline(order.due)}`, order.end != null && `, done ${when(order.end)}`, '.'),
    order.unplanned && h('p', {}, order.unplanned),
    answer.seconds && parts(answer, order, orderLink),
    h('p.buttons', {}, order.end != null && h('a.button', {href: route('gantt', order.id)}, 'Follow in the chart'), h('a.button', {href: route('orders')}, 'Close')));
}

function parts(answer, order, orderLink) {
  const alone = when(momentOf(answer.end_in_empty_plant));
  const centres = [...new Set(answer.queues.map(wait => wait.work_center))];
  return [
    answer.late_in_empty_plant ? h('p', {}, badge('bad', 'Late even in an empty plant'), ` With no other order it would be done ${alone}. No sequence can save it.`)
      : h('p', {}, `With no other order in the plant it would be done ${alone}${order.slack < 0 ? ', which is in time' : ''}.`),
    h('h3', {}, `Its time from ${when(momentOf(answer.from))}`),
    table(['Cause', '', '#h:min:s'], [
      ...Object.entries(CAUSES).filter(([cause]) => answer.seconds[cause] > 0).map(([cause, title]) =>
        [title, meter(answer.seconds[cause] / answer.total_seconds), exactly(answer.seconds[cause])]),
      [h('b', {}, 'Until done'), '', h('b', {}, exactly(answer.total_seconds))]]),
    centres.map(centre => {
      const waits = answer.queues.filter(wait => wait.work_center === centre).sort((one, other) => other.seconds - one.seconds);
      return [h('h3', {}, `Queueing at ${centre}: ${lasting(waits.reduce((sum, wait) => sum + wait.seconds, 0))}`),
        h('p', {}, 'Behind ', waits.slice(0, MOST_NAMED).map((wait, index) => [index > 0 && ', ', orderLink(wait.order_id), ` (${lasting(wait.seconds)})`]),
          waits.length > MOST_NAMED && ` and ${counted(waits.length - MOST_NAMED, 'other')}`, '.')];
    }),
  ];
}
