// Draws each answer that the report holds.
/* global d3, Findings */
(() => {
  'use strict';
  const { answers, definitions } = JSON.parse(document.getElementById('data').textContent);
  const report = d3.select('#report');
  for (const answer of answers.filter((each) => each.core || each.message || each.warnings.length)) {
    report.append('h2').attr('class', 'answer-title').text(`${answer.network}: ${answer.id}`);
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
