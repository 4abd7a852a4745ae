// Draws each answer that the report holds.
/* global d3, Charts, Findings */
(() => {
  'use strict';
  const { answers, definitions } = JSON.parse(document.getElementById('data').textContent);
  const report = d3.select('#report');
  const title = (text) => report.append('h2').attr('class', 'answer-title').text(text);

  // Times differ from period to period, so their clusters cannot be followed.
  const followed = (answer) => answer.factors.slice(1).find((factor) => factor.clusters);
  const histories = [];
  for (const period of answers.filter((each) => 'sequence' in each)) {
    // Two queries may have one id, so each first period starts a history.
    const history = histories.findLast(([{ id, network }]) => id === period.id && network === period.network);
    if (history && period.sequence > 0) history.push(period);
    else histories.push([period]);
  }
  for (const periods of histories.filter((each) => each.some(followed))) {
    title(`${periods[0].network}: ${periods[0].id}`);
    Findings.row(report, [
      {
        title: 'Clusters by period',
        hint: 'Each colour is one cluster. A pale cell sits loosely in it, and an empty one has no data.',
        draw: (body) => Charts.clusterHistory(body, periods, followed),
      },
    ]);
  }

  for (const answer of answers.filter((each) => each.core || each.message || each.warnings.length)) {
    const period =
      'sequence' in answer && 'fromIndex' in answer
        ? `, ${answer.from ? Charts.clock(answer.from) : `slice ${answer.fromIndex}`}`
        : '';
    title(`${answer.network}: ${answer.id}${period}`);
    if (answer.message) report.append('p').attr('class', 'notice').text(`${answer.status}: ${answer.message}`);
    if (answer.core)
      Findings.draw(
        report.append('div'),
        answer,
        definitions.find((each) => each.network === answer.network),
      );
    else Findings.warnings(report, answer);
  }
})();
