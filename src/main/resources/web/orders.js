// All orders, the late and the unplanned first, beside the explanation of one.
import {call, showResult} from './api.js';
import {byUrgency, orderBadge} from './board.js';
import {card, field, fill, h, route, table} from './dom.js';
import {amount, counted, deadline, when} from './format.js';
import {explanation} from './why.js';

const PAGE = 100;

export function orderLink(id) {
  return h('a.name', {href: route('orders', id)}, id);
}

export function ordersView() {
  const rows = h('div.all-orders');
  const why = h('aside', {tabindex: -1});
  const filter = h('input', {type: 'search', placeholder: 'Order, product or line', oninput: () => render(PAGE)});
  let orders = [];
  let shown = PAGE;
  let chosen = '';

  function render(most) {
    const text = filter.value.trim().toLowerCase();
    const found = orders.filter(order => [order.id, order.product, order.line].some(value => value?.toLowerCase().includes(text)));
    shown = most;
    fill(rows, table(['Order', 'Product', '#Quantity', 'Line', 'Due', 'Done', 'State'], found.slice(0, most).map(order => [
      orderLink(order.id), h('span.name', {}, order.product), amount(order.quantity, 3), order.line, h('time', {}, deadline(order.due)), h('time', {}, when(order.end)), orderBadge(order),
    ]), 'No order matches.'),
    found.length > most && h('p', {}, h('button', {onclick: () => render(most + 5 * PAGE)}, 'Show more'), ` of ${counted(found.length, 'order')}`));
  }

  function explain() {
    why.hidden = chosen === '';
    return showResult(why, async () => chosen && explanation(await call(`orders/${encodeURIComponent(chosen)}/explanation`), orderLink));
  }

  return {
    element: h('div.split', {}, why, card('Orders', h('div.toolbar', {}, field('Filter', filter), h('p.muted', {}, 'Choose an order to see where its time goes.')), rows)),
    show(board) {
      orders = byUrgency(board);
      render(shown);
      explain();
    },
    open(id) {
      chosen = id;
      explain().then(() => id && why.focus());
    },
  };
}
