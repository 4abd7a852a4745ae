// Lays out one answer, for the explorer and for reports.
/* global Charts */
/* exported Findings */
const Findings = (() => {
  'use strict';

  const span = (range) =>
    range.from
      ? `${Charts.clock(range.from)} to ${Charts.clock(range.to)}`
      : `slices ${range.fromIndex} to ${range.toIndex}`;
  const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

  function tiles(parent, answer) {
    const list = parent.append('dl').attr('class', 'tiles');
    for (const [name, value] of [
      [answer.approximateEnds ? 'Range (ends approximate)' : 'Range', span(answer)],
      ['Slices', (answer.toIndex - answer.fromIndex).toLocaleString('en')],
      ['Ranks', answer.ranks.join(' × ')],
      ['Relative error', Charts.percent(answer.relativeError)],
      ['Observed', Charts.percent(answer.observedShare)],
    ]) {
      const tile = list.append('div');
      tile.append('dt').text(name);
      tile.append('dd').text(value);
    }
  }

  function warnings(parent, answer) {
    // A job of release 1 sends no warnings.
    for (const warning of answer.warnings ?? [])
      parent.append('p').attr('class', 'notice warning').text(`Warning: ${warning}.`);
  }

  // All of a row's cards exist before any is drawn, since a picture takes its card's width.
  function row(parent, cards) {
    if (!cards.length) return;
    const grid = parent.append('div').attr('class', 'cards');
    const bodies = cards.map(({ title, hint, kind }) => {
      const card = grid.append('section').attr('class', `card ${kind ?? ''}`);
      card.append('h2').text(title);
      card.append('p').attr('class', 'hint').text(hint);
      return card.append('div');
    });
    cards.forEach((card, i) => card.draw(bodies[i]));
  }

  function comparisonCards(answer) {
    return (answer.comparison?.modes ?? []).flatMap((change) => {
      const factor = answer.factors.find((each) => each.mode === change.mode);
      if (!factor || factor.mode === 'time') return [];
      return {
        kind: 'comparison',
        title: `What changed: ${change.mode}`,
        hint: `Against ${span(answer.comparison)}. Principal angles: ${change.angles.map((angle) => `${angle.toFixed(0)}°`).join(', ')}.`,
        draw(body) {
          Charts.bars(body, 'Moved most', change.movement, (each) => Charts.label(answer, factor, each));
          if (!factor.clusters || !answer.comparison.clusters) return;
          const moved = factor.clusters.flatMap((cluster, each) => {
            const other = answer.comparison.clusters[each];
            return cluster === other || [cluster, other].includes(Charts.NO_CLUSTER)
              ? []
              : Charts.label(answer, factor, each);
          });
          body.append('h3').text('In another cluster');
          body
            .append('div')
            .attr('class', 'members')
            .text(
              moved.slice(0, 30).join(', ') + (moved.length > 30 ? ` and ${moved.length - 30} more` : '') || 'None',
            );
        },
      };
    });
  }

  function oddCards(answer) {
    return answer.factors
      .slice(0, 2)
      .filter((factor) => factor.residuals?.some((residual) => residual !== null))
      .map((factor) => ({
        title: factor.mode === 'time' ? 'Oddest times' : `Oddest by ${factor.mode}`,
        hint: `A residual is what the model misses${answer.residualsEstimated ? ' (estimated here)' : ''}. Leverage is how much it bends to fit.`,
        draw(body) {
          const name = (each) => Charts.label(answer, factor, each);
          Charts.bars(body, 'Residual', factor.residuals, name);
          Charts.bars(body, 'Leverage', factor.leverages, name);
        },
      }));
  }

  function draw(parent, answer, definition) {
    parent.selectChildren().remove();
    tiles(parent, answer);
    warnings(parent, answer);
    row(parent, comparisonCards(answer));
    if (answer.factors[0].values.length) {
      row(parent, [
        {
          title: 'Time patterns',
          hint: 'The strongest components, each with its share of the modelled energy.',
          draw: (body) => Charts.timePatterns(body, answer),
        },
      ]);
    }
    // A station that was added later may have no place.
    const places = definition?.modes[0].coordinates;
    const coordinates = places?.length >= answer.factors[1].shape[0] ? places : undefined;
    const groups = answer.factors[1].clusters?.some((cluster) => cluster !== Charts.NO_CLUSTER)
      ? [
          {
            title: 'Clusters',
            hint: `Rows that behave alike, placed by ${coordinates ? 'their coordinates' : 'two of their components'}.`,
            draw: (body) => Charts.clusters(body, answer, coordinates),
          },
        ]
      : [];
    row(parent, [
      ...groups,
      ...answer.factors.slice(1).map((factor) => ({
        title: capital(factor.mode),
        hint: 'Weight in each component: red positive, blue negative.',
        draw: (body) => Charts.heatmap(body, answer, factor),
      })),
    ]);
    row(parent, oddCards(answer));
  }

  return { draw, warnings };
})();
