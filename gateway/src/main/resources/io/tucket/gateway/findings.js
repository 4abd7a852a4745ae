// Lays out one answer, for the explorer and for reports.
/* global d3, Charts */
/* exported Findings */
const Findings = (() => {
  'use strict';
  // A smaller share of a typical row comes from rounding, as when a range is compared with itself.
  const LEAST_SIZE = 0.005;

  const span = (range) =>
    range.from
      ? `${Charts.clock(range.from)} to ${Charts.clock(range.to)}`
      : `slices ${range.fromIndex} to ${range.toIndex}`;
  const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

  function tiles(parent, answer) {
    const runs = answer.runs ?? [answer];
    const slices = d3.sum(runs, (run) => run.toIndex - run.fromIndex);
    const list = parent.append('dl').attr('class', 'tiles');
    for (const [name, value] of [
      [answer.approximateEnds ? 'Range (ends approximate)' : 'Range', span(answer)],
      ['Slices', slices.toLocaleString('en') + (runs.length > 1 ? ` in ${runs.length.toLocaleString('en')} runs` : '')],
      ['Ranks', answer.ranks.join(' × ')],
      ['Relative error', Charts.percent(answer.relativeError)],
      ['Observed', Charts.percent(answer.observedShare)],
      ...(answer.transform ? [['Transform', answer.transform]] : []),
      ...('exact' in answer ? [['Exact', answer.exact ? 'yes' : 'no']] : []),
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

  // Each row's movement as a share of a typical row. The squared lengths of the compared rows sum to one.
  function sizes({ movement }) {
    const root = Math.sqrt(d3.count(movement));
    return movement.map((moved) => moved && moved * root);
  }

  function drawMoves(body, change, name) {
    const all = sizes(change);
    const share = (each) => d3.format('.0%')(all[each]);
    if (change.movedMost.length) {
      const most = all.map((size, each) => (change.movedMost.includes(each) ? size : null));
      Charts.bars(body, 'Moved most, as a share of a typical row', most, name, share);
    } else {
      const largest = d3.maxIndex(all);
      body.append('p').text(`No row stands out. ${name(largest)} moved most, by ${share(largest)} of a typical row.`);
    }
  }

  function drawClusterChanges(body, own, other, name) {
    const changed = own.flatMap((cluster, each) =>
      cluster === other[each] || [cluster, other[each]].includes(Charts.NO_CLUSTER)
        ? []
        : `${name(each)} (left ${other[each]}, joined ${cluster})`,
    );
    body.append('h3').text('In another cluster');
    body
      .append('div')
      .attr('class', 'members')
      .text(Charts.some(changed, 30) || 'None');
  }

  function comparisonCards(answer) {
    return (answer.comparison?.modes ?? []).flatMap((change) => {
      const factor = answer.factors.find((each) => each.mode === change.mode);
      if (!factor || factor.mode === 'time') return [];
      const moved = d3.max(sizes(change)) >= LEAST_SIZE;
      const angles = change.angles.slice(change.forcedAngles ?? 0).map((angle) => `${angle.toFixed(0)}°`);
      return {
        kind: 'comparison',
        title: `What changed: ${change.mode}`,
        hint: `Against ${span(answer.comparison)}.${moved && angles.length ? ` Principal angles: ${angles.join(', ')}.` : ''}`,
        draw(body) {
          const name = (each) => Charts.label(answer, factor, each);
          if (moved) drawMoves(body, change, name);
          else body.append('p').text('Nothing moved.');
          if (moved && factor.clusters && answer.comparison.clusters)
            drawClusterChanges(body, factor.clusters, answer.comparison.clusters, name);
        },
      };
    });
  }

  // Places are found by label, since an answer may have only some rows. A station that was added later may have none.
  function coordinates(factor, definition) {
    const mode = definition?.modes.find((each) => each.name === factor.mode);
    if (!mode?.coordinates) return undefined;
    const byLabel = new Map(mode.coordinates.map((place, at) => [mode.labels[at] ?? String(at), place]));
    const places = d3.range(factor.shape[0]).map((at) => byLabel.get(factor.labels[at] ?? String(at)));
    return places.every(Boolean) ? places : undefined;
  }

  function clusterCards(answer, definition) {
    return answer.factors
      .filter((factor) => factor.values.length && factor.clusters?.some((cluster) => cluster !== Charts.NO_CLUSTER))
      .map((factor) => {
        const places = coordinates(factor, definition);
        return {
          title: 'Clusters',
          hint: `Rows that behave alike, placed by ${places ? 'their coordinates' : 'two of their components'}.`,
          draw: (body) => Charts.clusters(body, answer, factor, places),
        };
      });
  }

  function meansCards(answer) {
    if (!answer.means) return [];
    const features = answer.factors.at(-1);
    const [count] = features.shape;
    const byFeature = d3.rollup(
      d3.range(answer.means.values.length),
      (cells) => d3.mean(cells, (cell) => answer.means.values[cell]),
      (cell) => cell % count,
    );
    const texts = [...byFeature]
      .filter(([, mean]) => mean !== undefined)
      .map(([at, mean]) => `${Charts.label(answer, features, at)}: ${d3.format(',.3~r')(mean)}`);
    return [
      {
        title: 'Means',
        hint: `The patterns are deviations from each cell's mean. These are the means by ${features.mode}.`,
        draw: (body) => body.append('div').attr('class', 'members').text(Charts.some(texts, 30)),
      },
    ];
  }

  function cpCards(answer) {
    return (answer.cp?.components ?? []).map(({ weight, vectors, cancels }, at) => ({
      title: `CP component ${at + 1}`,
      hint: `Weight ${d3.format(',.3~r')(weight)}. All components together have an error of ${Charts.percent(answer.cp.relativeError)}.`,
      draw(body) {
        if (cancels.length)
          body
            .append('p')
            .attr('class', 'notice warning')
            .text(`It largely cancels ${cancels.map((other) => other + 1).join(' and ')}, so do not read it alone.`);
        vectors.forEach(({ values }, mode) => {
          if (!values.length) return;
          const factor = answer.factors[mode];
          Charts.bars(
            body,
            capital(factor.mode),
            values.map((value) => value && Math.abs(value)),
            (each) => Charts.label(answer, factor, each),
            (each) => values[each].toFixed(2),
          );
        });
      },
    }));
  }

  function oddCards(answer) {
    return answer.factors
      .slice(0, 2)
      .filter((factor) => factor.residuals?.some((residual) => residual !== null))
      .map((factor) => ({
        title: factor.mode === 'time' ? 'Oddest times' : `Oddest by ${factor.mode}`,
        hint: `A residual is what the model misses${answer.residualsEstimated ? ' (estimated here)' : ''}. ${factor.leveragesForced ? 'At this rank, leverages tell nothing.' : 'Leverage is how much it bends to fit.'}`,
        draw(body) {
          const name = (each) => Charts.label(answer, factor, each);
          Charts.bars(body, 'Residual', factor.residuals, name);
          if (!factor.leveragesForced) Charts.bars(body, 'Leverage', factor.leverages, name);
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
    row(parent, [
      ...clusterCards(answer, definition),
      ...answer.factors.slice(1).map((factor) => ({
        title: capital(factor.mode),
        hint: 'Weight in each component: red positive, blue negative.',
        draw: (body) => Charts.heatmap(body, answer, factor),
      })),
    ]);
    row(parent, [...oddCards(answer), ...meansCards(answer)]);
    row(parent, cpCards(answer));
  }

  return { draw, row, warnings };
})();
