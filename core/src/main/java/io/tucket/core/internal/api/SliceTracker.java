package io.tucket.core.internal.api;

import io.tucket.core.internal.track.PatternShape;
import io.tucket.core.internal.track.StreamTracker;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * The operations of the tracker. A slice passes it in two calls, so that a caller whose own work fails in between
 * leaves the tracker as it was.
 */
public interface SliceTracker {
    /** A cell needs this many readings before it can have a spike or be stuck, and twice as many for a drift. */
    int WARM_UP = 48;

    /** The episodes that one slice ended and began. It may end an episode, and then begin another with the same key. */
    record Events(List<Episode.End> ended, List<Episode> raised) {
        public boolean isEmpty() {
            return raised.isEmpty() && ended.isEmpty();
        }

        /** The same events, with the cell numbers of a larger slice. */
        public Events padded(Padding padding) {
            return new Events(
                    ended.stream().map(end -> end.padded(padding)).toList(),
                    raised.stream().map(episode -> episode.padded(padding)).toList());
        }
    }

    /**
     * All that a tracker has learnt, apart from its junk filter. The arrays are the tracker's own, or copies.
     *
     * @param added how many columns the patterns have been given
     * @param waiting how many of those wait for the next refresh
     */
    record State(long added, int waiting, List<float[]> measures, List<short[]> counters, List<Episode> ongoing) {}

    /** The most heap that a tracker of this shape takes, on the high side. */
    static long heapBytes(int[] shape) {
        return StreamTracker.heapBytes(PatternShape.of(shape));
    }

    /** About the size of the {@link State} of a tracker of this shape. */
    static long stateBytes(int[] shape) {
        return StreamTracker.stateBytes(PatternShape.of(shape));
    }

    /** Replaces each value that is not finite. {@code scan} is the junk filter's verdict on the slice. */
    void fill(float[] slice, JunkFilter.Scan scan);

    /**
     * Learns from the slice that was last filled, and looks for alerts in it.
     *
     * @param sensitivity divides the thresholds; 0 raises no alert, and ends those that go on
     * @param steps gives the step of this slice or an earlier one
     */
    Events learn(float[] slice, JunkFilter.Scan scan, long index, double sensitivity, LongUnaryOperator steps);

    /** What each cell should have read in the slice that was last filled, going by the other cells. */
    float[] expected();

    /** The episodes that have not ended, in order of their cells. */
    List<Episode> ongoing();

    /** A tracker of larger slices that knows what this one does. The added cells have had no reading. */
    SliceTracker padded(Padding padding);

    State state();

    /** The arrays of a state with these counts, for the caller to fill in and {@link #restore}. */
    State state(long added, int waiting);

    /** Takes over what a tracker of the same shape has learnt. */
    void restore(State state);
}
