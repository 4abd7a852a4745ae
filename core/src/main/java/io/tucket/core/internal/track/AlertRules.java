package io.tucket.core.internal.track;

import static io.tucket.core.internal.api.SliceTracker.WARM_UP;

import io.tucket.core.Alert;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.backend.CellArrays;
import io.tucket.core.internal.backend.CellKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/**
 * Decides when a cell's episode begins and ends. Each type has a <em>score</em>, which is its evidence over its usual
 * threshold. An episode begins when the score times the sensitivity reaches 1. docs/alerts.md states the rules.
 */
final class AlertRules {
    /** A spike is this many deviations of the residual, and this many of the innovation. */
    private static final float SPIKE = 9;
    /** Small departures are common in real data, so the threshold also includes this many of the cell's deviations. */
    private static final float SPIKE_FLOOR = 2.5f;
    /** A cell that is explained very well, such as a temperature, has a spike at these two figures as well. */
    private static final float CLEAR_SPIKE = 30;

    private static final float CLEAR_SPIKE_FLOOR = 0.25f;

    private static final float DRIFT = 1.4f;
    private static final int STUCK_REPEATS = 48;
    private static final int STUCK_SURPRISES = 3;
    /** A repeat is a surprise if the expectation is this many of the cell's deviations away from it. */
    private static final float SURPRISE = 0.3f;
    /** After this many repeats a cell may be stuck, which would also look like a drift. */
    private static final int FEW_REPEATS = 3;

    private static final int SILENT_SLICES = 24;
    /** A run or a gap must be this many times as long as the cell's usual ones. */
    private static final float TIMES_USUAL = 2;

    private static final int LEAST_READINGS_BEFORE_SILENCE = 8;
    /** A spike that has lasted this long is a shift, and goes on until its drift has passed too. */
    private static final int SHIFT_SLICES = 12;

    /** The screen's limits are this share of the rules', so that rounding cannot hide a cell from them. */
    private static final float SCREENED = 0.99f;

    /** This bounds the state when a whole wide network fails at once. */
    private static final int MOST_ONGOING = 1 << 16;

    private final CellArrays cells;
    private final NavigableMap<Long, Episode> ongoing = new TreeMap<>();
    /** For each cell, one bit for each type of which an episode goes on. */
    private final byte[] ongoingTypes;

    private final BitSet withEpisodes = new BitSet();
    private final float[] noFlags;

    AlertRules(CellArrays cells, int size) {
        this.cells = cells;
        ongoingTypes = new byte[size];
        noFlags = new float[cells.flags.length];
    }

    List<Episode> ongoing() {
        return List.copyOf(ongoing.values());
    }

    void restore(List<Episode> episodes) {
        episodes.forEach(this::add);
    }

    Check startCheck(JunkFilter.State range, long index, float sensitivity, LongUnaryOperator steps) {
        Check check = new Check(range, index, sensitivity, steps);
        if (sensitivity == 0) {
            ongoing()
                    .forEach(episode ->
                            check.end(episode.alert().cell(), episode.alert().type(), index));
        }
        return check;
    }

    private void add(Episode episode) {
        ongoing.put(episode.key(), episode);
        ongoingTypes[episode.alert().cell()] |= bit(episode.alert().type());
        withEpisodes.set(episode.alert().cell());
    }

    private boolean has(int cell, Alert.Type type) {
        return (ongoingTypes[cell] & bit(type)) != 0;
    }

    private static byte bit(Alert.Type type) {
        return (byte) (1 << Episode.code(type));
    }

    /** The check of one slice. */
    final class Check {
        final List<Episode> raised = new ArrayList<>();
        final List<Episode.End> ended = new ArrayList<>();
        final CellKernels.Limits limits;
        private final JunkFilter.State range;
        private final long index;
        private final float sensitivity;
        private final LongUnaryOperator steps;

        private Check(JunkFilter.State range, long index, float sensitivity, LongUnaryOperator steps) {
            this.range = range;
            this.index = index;
            this.sensitivity = sensitivity;
            this.steps = steps;
            float share = SCREENED / sensitivity;
            limits = new CellKernels.Limits(
                    SURPRISE * SURPRISE / sensitivity,
                    SPIKE * SPIKE * share * share,
                    CLEAR_SPIKE_FLOOR * CLEAR_SPIKE_FLOOR * share * share,
                    DRIFT * share,
                    STUCK_REPEATS * share,
                    STUCK_SURPRISES * share,
                    SILENT_SLICES * share);
        }

        /** Nearly every cell is ordinary. The rules see only those that the screen flags, or that have an episode. */
        void flaggedCells(int from, int to) {
            for (int cell = withEpisodes.nextSetBit(from);
                    cell >= 0 && cell < to;
                    cell = withEpisodes.nextSetBit(cell + 1)) {
                cells.flags[cell - from] = 1;
            }
            for (int cell = nextFlagged(from, to, from); cell < to; cell = nextFlagged(from, to, cell + 1)) {
                if (cells.gap[cell] > 0) {
                    gap(cell);
                } else {
                    reading(cell, cells.value[cell] - cells.expected[cell]);
                }
            }
        }

        private int nextFlagged(int from, int to, int cell) {
            int skipped = Arrays.mismatch(cells.flags, cell - from, to - from, noFlags, cell - from, to - from);
            return skipped < 0 ? to : cell + skipped;
        }

        private void reading(int cell, double residual) {
            int repeats = (int) cells.repeats[cell];
            if (ongoingTypes[cell] != 0) {
                endWhatHasPassed(cell, residual);
            }
            if (cells.count[cell] < WARM_UP) {
                return;
            }
            if (repeats == 0) {
                raiseIf(spikeScore(cell, residual), cell, Alert.Type.SPIKE, index);
            } else if (!has(cell, Alert.Type.SPIKE)) {
                double stuck = Math.min(
                        repeats / Math.max(STUCK_REPEATS, TIMES_USUAL * cells.usualRepeats[cell]),
                        (double) cells.surprises[cell] / STUCK_SURPRISES);
                raiseIf(stuck, cell, Alert.Type.STUCK, index - repeats);
            }
            if (ongoingTypes[cell] == 0 && repeats < FEW_REPEATS && cells.count[cell] >= 2 * WARM_UP) {
                raiseIf(
                        Math.abs(cells.drift[cell]) / DRIFT,
                        cell,
                        Alert.Type.DRIFT,
                        index - (long) CellKernels.DRIFT_MEMORY);
            }
        }

        /** A spike is far from the expectation, and also from the cell's own course. */
        private double spikeScore(int cell, double residual) {
            if (cells.variance[cell] <= CellArrays.NO_VARIANCE) {
                // A cell that has never varied gives no measure for a change, so only junk counts.
                return cells.usable[cell] == 0 ? 1 : 0;
            }
            return Math.min(
                    excess(cell, residual, cells.residualVariance[cell]),
                    excess(cell, residual - cells.carried[cell], cells.innovationVariance[cell]));
        }

        private double excess(int cell, double difference, double variance) {
            double own = cells.variance[cell];
            return Math.abs(difference)
                    / Math.sqrt(Math.min(
                            SPIKE * SPIKE * variance + SPIKE_FLOOR * SPIKE_FLOOR * own,
                            CLEAR_SPIKE * CLEAR_SPIKE * variance + CLEAR_SPIKE_FLOOR * CLEAR_SPIKE_FLOOR * own));
        }

        private void endWhatHasPassed(int cell, double residual) {
            end(cell, Alert.Type.SILENT, index);
            if (has(cell, Alert.Type.STUCK) && cells.repeats[cell] == 0) {
                end(cell, Alert.Type.STUCK, index);
                // What the stuck readings added to the drift has been reported.
                cells.drift[cell] = 0;
            }
            boolean drifting = Math.abs(cells.drift[cell]) * sensitivity >= DRIFT / 2;
            if (!drifting) {
                end(cell, Alert.Type.DRIFT, index);
            }
            Episode spike = has(cell, Alert.Type.SPIKE) ? ongoing.get(Episode.key(cell, Alert.Type.SPIKE)) : null;
            if (spike != null && excess(cell, residual, cells.residualVariance[cell]) * sensitivity < 0.5) {
                boolean backToNormal = residual * residual < cells.residualVariance[cell];
                if (!drifting || backToNormal || index - spike.alert().raisedIndex() < SHIFT_SLICES) {
                    end(cell, Alert.Type.SPIKE, index);
                    cells.drift[cell] = index - spike.alert().raisedIndex() > 1 ? 0 : cells.drift[cell];
                }
            }
        }

        private void gap(int cell) {
            int gap = (int) cells.gap[cell];
            if (gap * sensitivity >= SILENT_SLICES && cells.count[cell] >= LEAST_READINGS_BEFORE_SILENCE) {
                double score = gap / Math.max(SILENT_SLICES, TIMES_USUAL * cells.usualGap[cell]);
                if (raiseIf(score, cell, Alert.Type.SILENT, index + 1 - gap)) {
                    List.of(Alert.Type.SPIKE, Alert.Type.DRIFT, Alert.Type.STUCK)
                            .forEach(type -> end(cell, type, index + 1 - gap));
                }
            }
        }

        private boolean raiseIf(double score, int cell, Alert.Type type, long from) {
            if (!(score * sensitivity >= 1) || has(cell, type) || ongoing.size() >= MOST_ONGOING) {
                return false;
            }
            double value = type == Alert.Type.SILENT ? Double.NaN : cells.value[cell];
            float expected = range.within(cells.expected[cell], cell % range.least().length);
            Alert alert =
                    new Alert(type, cell, Math.max(0, from), index, value, expected, Math.min(score, Float.MAX_VALUE));
            Episode episode = new Episode(alert, steps.applyAsLong(alert.fromIndex()), steps.applyAsLong(index));
            add(episode);
            raised.add(episode);
            return true;
        }

        void end(int cell, Alert.Type type, long toIndex) {
            if (has(cell, type)) {
                ongoingTypes[cell] ^= bit(type);
                withEpisodes.set(cell, ongoingTypes[cell] != 0);
                ongoing.remove(Episode.key(cell, type));
                ended.add(new Episode.End(Episode.key(cell, type), toIndex));
            }
        }
    }
}
