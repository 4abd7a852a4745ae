// Draws each answer that a report holds.
import { clusterHistory, followedFactor } from '../charts/cluster-history.js';
import { isDecomposition, nameOf } from '../common/answer.js';
import { add, banner, byId, html } from '../common/dom.js';
import { createFinder } from '../common/finder.js';
import { onWidthChange, redraw, revealMarks } from '../common/redraw.js';
import { positionOf, timeText } from '../common/time.js';
import { alertCard } from './alert-card.js';
import { cardRow } from './cards.js';
import { drawFindings, warningBanners } from './findings.js';

/**
 * The explorer adds its colours and its mark.
 * @type {{answers: Answer[], definitions: Definition[], colours?: number[], mark?: RowName}}
 */
const data = JSON.parse(byId('data', HTMLScriptElement).text);
const { answers, definitions, colours = [] } = data;
const report = byId('report', HTMLElement);
const finder = createFinder(byId('finder', HTMLElement), setMark);
let { mark } = data;

/** @type {(text: string) => void} */
const addTitle = (text) => add(report, html('h2', { class: 'answer-title' }, text));

/**
 * The periods of each query with each.
 * @type {() => Answer[][]}
 */
function histories() {
  /** @type {Answer[][]} */
  const all = [];
  for (const period of answers.filter((each) => each.sequence !== undefined)) {
    // Two queries may have one id, so each first period starts a history.
    const history = all.findLast(([{ id, network }]) => id === period.id && network === period.network);
    if (history && period.sequence) history.push(period);
    else all.push([period]);
  }
  return all;
}

/** @type {(periods: Answer[]) => void} */
function drawHistory(periods) {
  addTitle(`${periods[0].network}: ${periods[0].id}`);
  cardRow(report, [
    {
      title: 'Clusters by period',
      hint: 'Each colour is one cluster. A pale cell sits loosely in it, and an empty one has no data.',
      draw: (body) => clusterHistory(body, periods, mark),
    },
  ]);
}

/** @type {(answer: Answer) => void} */
function drawAnswer(answer) {
  const start = answer.from ? timeText(positionOf(answer.from)) : `slice ${answer.fromIndex}`;
  const isPeriod = answer.sequence !== undefined && answer.fromIndex !== undefined;
  addTitle(`${answer.network}: ${answer.id}${isPeriod ? `, ${start}` : ''}`);
  if (answer.message) add(report, banner('info', `${answer.status}: ${answer.message}`));
  const definition = definitions.find((each) => each.network === answer.network);
  if (isDecomposition(answer)) drawFindings(report, { answer, definition, colours, mark, pickRow: setMark });
  else add(report, warningBanners(answer.warnings));
  const [mode] = answer.modes ?? [];
  if (answer.alerts)
    cardRow(report, [alertCard(answer, mark, ({ labels }) => setMark({ mode, label: labels[0] }), answer.message)]);
}

function draw() {
  finder.setMark(mark);
  redraw(report, () => {
    histories()
      .filter((periods) => periods.some(followedFactor))
      .forEach(drawHistory);
    answers.filter((each) => each.core || each.alerts || each.message || each.warnings?.length).forEach(drawAnswer);
  });
}

/** @type {(row: RowName | undefined) => void} */
function setMark(row) {
  mark = row;
  draw();
  revealMarks(report);
}

const rows = answers
  .flatMap((answer) => answer.factors.slice(1))
  .flatMap((factor) => d3.range(factor.shape[0]).map((row) => nameOf(factor, row)));
finder.setRows([...new Map(rows.map((row) => [JSON.stringify(row), row])).values()]);
setMark(mark);
onWidthChange(report, draw);
