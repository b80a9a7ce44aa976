// The state of the pull and of each sink, and the messages that could not be used.
import {call, showResult} from './api.js';
import {badge, card, fill, h, isStale, table} from './dom.js';
import {amount, counted, momentOf, when} from './format.js';

export function connectionsView() {
  const [sinks, letters, outcome] = [h('div'), h('div'), h('div', {'aria-live': 'polite'})];
  const pull = h('div');
  const source = card('Plant database', pull);
  let listed = null;

  function act(path, method, said) {
    return async () => {
      await showResult(outcome, async () => h('p', {}, said(await call(`dead-letters/${path}`, method))));
      list();
    };
  }

  function list() {
    const replayed = answer => `${counted(answer.taken + answer.duplicate, 'message')} taken, ${amount(answer.dead)} refused again.`;
    return showResult(letters, async () => {
      const dead = await call('dead-letters');
      return [dead.length > 1 && h('p', {}, h('button', {onclick: act('replay', 'POST', replayed)}, 'Replay all'), listed > dead.length && ` The oldest ${dead.length} of ${amount(listed)} are shown.`),
        table(['Received', 'From', 'Cause', ''], dead.map(letter => [
          h('time', {}, when(momentOf(letter.received_at))), `${letter.channel} ${letter.name}`,
          [letter.cause, h('details', {}, h('summary', {}, 'Message'), h('pre', {}, letter.body))],
          h('span.buttons', {},
            h('button', {'aria-label': `Replay ${letter.id}`, onclick: act(`${letter.id}/replay`, 'POST', replayed)}, 'Replay'),
            h('button', {'aria-label': `Discard ${letter.id}`, onclick: () => confirm('Discard this message for good?') && act(letter.id, 'DELETE', () => 'Discarded.')()}, 'Discard')),
        ]), 'There are none.')];
    });
  }

  return {
    needsNoPlan: true,
    element: h('div.stack', {}, source, card('Sinks', sinks),
      card('Dead letters', h('p.muted', {}, 'Messages that could not be used. Mend the plant’s tables, then replay them.'), outcome, letters)),
    open: () => listed = null,
    tick(now, status) {
      source.hidden = status.pull_failure == null;
      if (isStale(pull, status.pull_failure)) {
        fill(pull, h('p', {}, status.pull_failure ? [badge('bad', 'Failing'), ` Plans use the last good data. ${status.pull_failure}`] : badge('good', 'No pull is failing')));
      }
      if (isStale(sinks, status.sinks)) {
        fill(sinks, table(['Sink', 'State', '#Has version', '#Behind by', 'Last failure'], status.sinks.map(sink => [
          sink.sink, sink.failure ? badge('bad', 'Failing') : sink.backlog > 0 ? badge('plain', 'Sending') : badge('good', 'Up to date'), sink.version || '–', sink.backlog || '–', sink.failure || '–'])));
      }
      if (listed !== status.dead_letters) {
        listed = status.dead_letters;
        list();
      }
    },
  };
}
