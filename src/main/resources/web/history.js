// The versions of the plan, beside the difference of one from the version before.
import {call, showResult} from './api.js';
import {badge, card, h, route, table} from './dom.js';
import {amount, counted, momentOf, when} from './format.js';
import {orderLink} from './orders.js';

const TRIGGERS = {nightly: 'Nightly run', replan: 'Replan', tables: 'New tables', pull: 'Plant database', event: 'Event'};
const MOST_LISTED = 50;

export function historyView() {
  const versions = h('div');
  const details = h('aside', {tabindex: -1});
  return {
    element: h('div.split', {}, details, card('Plan history', versions)),
    show: () => showResult(versions, async () => table(['Version', 'Made', 'Trigger', 'Lines', '#Added', '#Removed', '#Moved', '#Newly late'],
      (await call('plans')).map(plan => [
        h('a', {href: route('history', plan.version), 'aria-label': `Version ${plan.version}`}, plan.version), h('time', {}, when(momentOf(plan.planned_at))),
        [TRIGGERS[plan.trigger], ' ', h('span.muted', {}, plan.causes[0], plan.requests > 1 && ` and ${amount(plan.requests - 1)} more`)],
        plan.lines.join(', '), ...[plan.added, plan.removed, plan.moved].map(count => count ? amount(count) : '–'), plan.newly_late ? badge('bad', amount(plan.newly_late)) : '–']))),
    open(version) {
      details.hidden = version === '';
      showResult(details, async () => version && difference(await call(`plans/${encodeURIComponent(version)}`))).then(() => version && details.focus());
    },
  };
}

function difference(plan) {
  const {added, removed, moved, newly_late: late} = plan.difference;
  const rest = items => items.length > MOST_LISTED && h('p.muted', {}, `And ${amount(items.length - MOST_LISTED)} more.`);
  const operations = (title, items) => items.length > 0 && [h('h3', {}, `${counted(items.length, 'operation')} ${title}`),
    table(['Order', '#Step', 'Machine'], items.slice(0, MOST_LISTED).map(item => [orderLink(item.order_id), item.step, item.machine])), rest(items)];
  return card(`Version ${plan.version}`,
    h('p', {}, `${TRIGGERS[plan.trigger]}, ${when(momentOf(plan.planned_at))}`, plan.causes.length > 0 && `: ${plan.causes.join('; ')}`),
    h('p', {}, h('a.button', {href: route('history')}, 'Close')),
    late.length > 0 && [h('h3', {}, `${counted(late.length, 'order')} newly late`), h('p', {}, late.slice(0, MOST_LISTED).map((id, index) => [index > 0 && ', ', orderLink(id)])), rest(late)],
    operations('added', added), operations('moved', moved), operations('removed', removed),
    added.length + moved.length + removed.length === 0 && h('p.muted', {}, 'Every list holds the same work in the same order.'));
}
