// The pictures. Labels reach the page only as text nodes.
/* global d3 */
/* exported Charts */
const Charts = (() => {
  'use strict';
  // Okabe and Ito's palette, each colour with a shape of its own.
  const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#000000', '#b8a800'];
  const PATTERNS = 4;
  const HEATMAP_ROWS = 300;
  // The cluster of a row with no data.
  const NO_CLUSTER = -1;
  // Below this firmness, a row is nearly as close to another cluster as to its own. The command's tables use the same.
  const LOOSE = 0.1;

  const cell = (factor, row, column) => factor.values[row * factor.shape[1] + column];
  const shorten = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
  const clock = (time) => time.slice(0, time.slice(17, 19) === '00' ? 16 : 19).replace('T', ' ');
  const some = (items, most) =>
    items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
  const percent = (share) => (share > 0 && share < 0.001 ? '<0.1%' : d3.format('.1%')(share));

  function label(answer, factor, row) {
    if (factor.mode !== 'time') return factor.labels[row] ?? String(row);
    return factor.labels.length ? clock(factor.labels[row]) : `slice ${sliceIndex(answer, row)}`;
  }

  function sliceIndex(answer, row) {
    let rest = row;
    for (const { fromIndex, toIndex } of answer.runs ?? []) {
      if (rest < toIndex - fromIndex) return fromIndex + rest;
      rest -= toIndex - fromIndex;
    }
    return answer.fromIndex + row;
  }

  // A row that is alone in its cluster is not loose, and neither is a row of the only cluster.
  function isLoose({ clusters: own, firmness }, row) {
    return (
      (firmness?.[row] ?? LOOSE) < LOOSE &&
      own.indexOf(own[row]) !== own.lastIndexOf(own[row]) &&
      own.some((other) => other !== NO_CLUSTER && other !== own[row])
    );
  }

  function canvas(parent, height, title) {
    const width = parent.node().clientWidth;
    const svg = parent
      .append('svg')
      .attr('width', '100%')
      .attr('viewBox', [0, 0, width, height])
      .attr('role', 'img')
      .attr('aria-label', title);
    return { svg, width };
  }

  // Ticks show the network's own clock, whatever the browser's zone.
  function timeAxis(group, x, count, text) {
    const ticks = Math.max(2, Math.min(count, Math.floor((x.range()[1] - x.range()[0]) / 170)));
    const rows = [...new Set(d3.range(ticks).map((tick) => Math.round((tick * (count - 1)) / (ticks - 1))))];
    group
      .call(d3.axisBottom(x).tickValues(rows).tickFormat(text).tickSizeOuter(0))
      .attr('font-size', null)
      .attr('font-family', null);
    group
      .selectAll('text')
      .attr('text-anchor', (_, i) => (i === 0 ? 'start' : i === rows.length - 1 ? 'end' : 'middle'));
  }

  function timePatterns(parent, answer) {
    const [factor] = answer.factors;
    const [length, rank] = factor.shape;
    const [shown, band, left] = [Math.min(rank, PATTERNS), 52, 72];
    const { svg, width } = canvas(parent, shown * band + 24, 'Time patterns');
    const x = d3.scaleLinear([0, Math.max(1, length - 1)], [left, width - 2]);
    const bin = Math.ceil(length / width);
    const energy = d3.sum(factor.strengths, (strength) => strength ** 2) || 1;
    for (let column = 0; column < shown; column++) {
      // Each pixel spans its lowest and highest value, so that a spike survives in a long range.
      const spans = d3
        .range(0, length, bin)
        .map((row) => [
          row,
          ...d3.extent(d3.range(row, Math.min(length, row + bin)), (each) => cell(factor, each, column)),
        ]);
      const y = d3.scaleLinear(
        [
          Math.min(
            0,
            d3.min(spans, (span) => span[1]),
          ),
          Math.max(
            0,
            d3.max(spans, (span) => span[2]),
          ),
        ],
        [band - 6, 4],
      );
      const group = svg.append('g').attr('transform', `translate(0,${column * band})`);
      group
        .append('text')
        .attr('y', 22)
        .text(`Pattern ${column + 1}`);
      group
        .append('text')
        .attr('y', 36)
        .text(percent(factor.strengths[column] ** 2 / energy));
      group.append('line').attr('class', 'zero').attr('x1', left).attr('x2', width).attr('y1', y(0)).attr('y2', y(0));
      group
        .append('path')
        .attr('class', 'pattern')
        .attr(
          'd',
          d3.area(
            (span) => x(span[0]),
            (span) => y(span[1]),
            (span) => y(span[2]),
          )(spans),
        );
    }
    timeAxis(svg.append('g').attr('transform', `translate(0,${shown * band})`), x, length, (row) =>
      label(answer, factor, row),
    );
  }

  function heatmap(parent, answer, factor) {
    const [count, rank] = factor.shape;
    const weight = (row) => d3.sum(d3.range(rank), (column) => cell(factor, row, column) ** 2);
    const rows = d3.sort(
      d3.sort(d3.range(count), (row) => -weight(row)).slice(0, HEATMAP_ROWS),
      (row) => factor.clusters?.[row] ?? 0,
      (row) => row,
    );
    const height = Math.max(15, Math.min(34, 340 / rows.length));
    const { svg, width } = canvas(
      parent.append('div').attr('class', 'scroll'),
      rows.length * height + 18,
      `${factor.mode} heatmap`,
    );
    const left = Math.min(
      width / 2,
      14 +
        6.6 *
          Math.min(
            24,
            d3.max(rows, (row) => label(answer, factor, row).length),
          ),
    );
    const x = d3.scaleBand(d3.range(rank), [left, width]);
    const most = d3.max(factor.values, Math.abs);
    const colour = d3.scaleDiverging([most, 0, -most], d3.interpolateRdBu);
    svg
      .append('g')
      .selectAll('text')
      .data(d3.range(rank))
      .join('text')
      .attr('x', (column) => x(column) + x.bandwidth() / 2)
      .attr('y', 11)
      .attr('text-anchor', 'middle')
      .text((column) => column + 1);
    const lines = svg
      .append('g')
      .selectAll('g')
      .data(rows)
      .join('g')
      .attr('transform', (_, i) => `translate(0,${18 + i * height})`);
    lines
      .append('text')
      .attr('x', left - 6)
      .attr('y', height / 2 + 3)
      .attr('text-anchor', 'end')
      .text((row) => shorten(label(answer, factor, row), 24));
    lines
      .selectAll('rect')
      .data((row) => d3.range(rank).map((column) => [row, column]))
      .join('rect')
      .attr('x', ([, column]) => x(column))
      .attr('width', x.bandwidth() - 1)
      .attr('height', height - 1)
      .attr('fill', ([row, column]) => colour(cell(factor, row, column)))
      .append('title')
      .text(
        ([row, column]) =>
          `${label(answer, factor, row)}, component ${column + 1}: ${cell(factor, row, column).toFixed(3)}`,
      );
    if (count > rows.length)
      parent.append('p').attr('class', 'hint').text(`The ${rows.length} weightiest of ${count} rows.`);
  }

  function mark(paths, cluster) {
    return paths
      .attr('d', (datum) => d3.symbol(d3.symbolsFill[cluster(datum) % d3.symbolsFill.length], 70)())
      .attr('fill', (datum) => COLOURS[cluster(datum) % COLOURS.length]);
  }

  function clusters(parent, answer, factor, coordinates) {
    const rows = d3.range(factor.shape[0]).filter((row) => factor.clusters[row] !== NO_CLUSTER);
    const last = factor.shape[1] - 1;
    const points =
      coordinates ??
      factor.clusters.map((_, row) => [
        cell(factor, row, Math.max(0, Math.min(1, last - 1))),
        cell(factor, row, Math.min(2, last)),
      ]);
    const height = 230;
    const { svg, width } = canvas(parent, height, 'Clusters');
    const [xs, ys] = [0, 1].map((axis) => d3.extent(rows, (row) => points[row][axis]));
    // One scale for both axes keeps a map's shape.
    const scale = Math.min((width - 40) / (xs[1] - xs[0] || 1), (height - 36) / (ys[1] - ys[0] || 1));
    svg.append('rect').attr('width', width).attr('height', height).attr('rx', 6).attr('fill', '#f4f6f9');
    mark(svg.selectAll('path').data(rows).join('path'), (row) => factor.clusters[row])
      .attr(
        'transform',
        (row) =>
          `translate(${width / 2 + scale * (points[row][0] - d3.mean(xs))},${height / 2 - scale * (points[row][1] - d3.mean(ys))})`,
      )
      .append('title')
      .text((row) => label(answer, factor, row));
    for (const [cluster, members] of d3.sort(
      d3.group(rows, (row) => factor.clusters[row]),
      ([number]) => number,
    )) {
      const line = parent.append('div').attr('class', 'members');
      mark(
        line.append('svg').attr('width', 14).attr('height', 14).attr('viewBox', [-8, -8, 16, 16]).append('path'),
        () => cluster,
      );
      line.append('span').text(
        `${cluster}: ${some(
          members.map((row) => label(answer, factor, row)),
          12,
        )}`,
      );
    }
    const mean = d3.mean(factor.firmness ?? []);
    // Firmness compares clusters, so it says nothing of a single one.
    if (mean === undefined || new Set(rows.map((row) => factor.clusters[row])).size < 2) return;
    const loose = d3
      .sort(
        rows.filter((row) => isLoose(factor, row)),
        (row) => factor.firmness[row],
      )
      .map((row) => `${label(answer, factor, row)} (${factor.firmness[row].toFixed(2)})`);
    parent
      .append('p')
      .attr('class', 'hint')
      .text(`Firmness is ${mean.toFixed(2)} on average.${loose.length ? ` Loose: ${some(loose, 12)}.` : ''}`);
  }

  // A cell for each row and period, in its cluster's colour.
  function clusterHistory(parent, periods, followed) {
    const first = periods.find(followed);
    const rows = d3.range(Math.min(HEATMAP_ROWS, followed(first).shape[0]));
    const start = (at) => (periods[at].from ? clock(periods[at].from) : `period ${periods[at].sequence}`);
    const [height, left] = [18, 130];
    const { svg, width } = canvas(
      parent.append('div').attr('class', 'scroll'),
      rows.length * height + 24,
      'Clusters by period',
    );
    const x = d3.scaleBand(d3.range(periods.length), [left, width]);
    for (const row of rows) {
      const name = label(first, followed(first), row);
      const line = svg.append('g').attr('transform', `translate(0,${24 + row * height})`);
      line
        .append('text')
        .attr('x', left - 6)
        .attr('y', 12)
        .attr('text-anchor', 'end')
        .text(shorten(name, 18));
      periods.forEach((period, at) => {
        const factor = followed(period);
        const cluster = factor?.clusters[row] ?? NO_CLUSTER;
        if (cluster === NO_CLUSTER) return;
        line
          .append('rect')
          .attr('x', x(at))
          .attr('width', Math.max(x.bandwidth() - 1, x.bandwidth() / 2))
          .attr('height', height - 1)
          .attr('fill', COLOURS[cluster % COLOURS.length])
          .attr('fill-opacity', isLoose(factor, row) ? 0.4 : 1)
          .append('title')
          .text(`${name}, ${start(at)}: cluster ${cluster}`);
      });
    }
    const ticks = d3
      .range(0, periods.length, Math.ceil(150 / x.bandwidth()))
      .filter((at) => !at || x(at) < width - 110);
    svg.append('g').selectAll('text').data(ticks).join('text').attr('x', x).attr('y', 16).text(start);
    const count = followed(first).shape[0];
    if (count > rows.length)
      parent.append('p').attr('class', 'hint').text(`The first ${rows.length} of ${count} rows.`);
  }

  function bars(parent, title, scores, name, text = (row) => scores[row].toFixed(2)) {
    // A row with no data has the score null.
    const scored = d3.range(scores.length).filter((row) => scores[row] !== null);
    const rows = d3.sort(scored, (row) => -scores[row]).slice(0, 5);
    parent.append('h3').text(title);
    const list = parent.append('div').attr('class', 'bars');
    for (const row of rows) {
      list.append('span').attr('title', name(row)).text(name(row));
      list.append('i').style('width', `${(100 * scores[row]) / (scores[rows[0]] || 1)}%`);
      list.append('span').text(text(row));
    }
  }

  return {
    NO_CLUSTER,
    bars,
    canvas,
    clock,
    clusterHistory,
    clusters,
    heatmap,
    label,
    percent,
    some,
    timeAxis,
    timePatterns,
  };
})();
