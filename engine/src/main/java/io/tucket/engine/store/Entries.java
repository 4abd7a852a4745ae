package io.tucket.engine.store;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.SendPosition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored values as plain records. {@link StoredLayout} turns them into bytes. Each comment names the class that
 * owns the value and explains its fields.
 */
public final class Entries {
    private Entries() {}

    /** A stored NetworkSummary. The last two fields are the checksums of AppliedDefinitions. */
    public record Summary(boolean defined, int queries, long heldBytes, boolean timed, long definitions, long delete) {}

    /** A stored NetworkHeader. */
    public record Header(
            TreeLayout layout,
            Definition definition,
            long created,
            TreeSpan span,
            long firstStep,
            long lastExpiredStep,
            long logBytes,
            long observedCells,
            long accepted,
            long repeated,
            long rejected,
            long infinite,
            long storedFirst,
            long storedFirstWhole,
            @Nullable SendPosition lastRead,
            Order order,
            long invalid,
            long alerts,
            long gapsCountedFrom,
            Amended amended,
            long notPositive) {}

    /** The fields of a NetworkHeader that revisions and growth change. */
    public record Amended(
            long revision, long replaced, List<ShapeFrom> shapes, long[] snapshots, int[] guessedScalings) {}

    /** One of the SliceShapes. */
    public record ShapeFrom(long index, int[] shape) {}

    /** The list of steps that LateRecords keeps. */
    public record LateSteps(long records, List<LateStep> steps) {}

    /** Where a step's late records are stored, their size, and the earliest of their rounds. */
    public record LateStep(long step, long lastChunk, long bytes, long firstRound) {}

    /** Some of a step's late records. {@code previous} is the number of the chunk before it, or 0. */
    public record LateChunk(long previous, List<LateRun> runs) {}

    /** Late records of one round and step: one {@link Parcel} of readings, or a parcel for each part of one slice. */
    public record LateRun(long round, int records, List<byte[]> parcels) {
        public long bytes() {
            return parcels.stream().mapToLong(parcel -> parcel.length).sum();
        }

        /** Decodes the records, in their order. */
        public List<Inbound> decoded() {
            List<Inbound> decoded = new ArrayList<>(records);
            parcels.forEach(parcel -> decoded.addAll(Parcel.read(parcel).records()));
            return decoded;
        }
    }

    /** A stored Revisions. */
    public record Rounds(
            long closed,
            long merging,
            long applied,
            long nextStep,
            long openSince,
            long earliestOpenStep,
            long[] changed,
            List<PendingWithdrawal> withdrawals) {}

    /** A withdrawal that has yet to be applied to the steps {@code [fromStep, toStep)}. */
    public record PendingWithdrawal(
            long round, long fromStep, long toStep, Inbound.OfWithdrawal record, boolean changed) {}

    /** A slice that waits to be appended. Its values are as NetworkSpec keeps them, and NaN where they are missing. */
    public record WaitingSlice(long step, int[] shape, double[] values) {}

    /** A stored SliceReadings: the readings, and the fills of those cells whose fill differs from their reading. */
    public record KeptReadings(int[] shape, double[] readings, int[] filledCells, double[] fills) {}

    /** What a Replay notes of the history that it replaces. */
    public record ReplayStart(
            long from, long oldEnd, List<ShapeFrom> oldShapes, long firstStep, long newestStep, long lastRevisedStep) {}

    /** A stored Replay. */
    public record ReplayProgress(
            ReplayStart start,
            long learnAt,
            long readAt,
            long staleEnd,
            long revisedEnd,
            long lastChanged,
            boolean shifted,
            long[] gapTotals) {}

    /** A stored DefinitionOrder. */
    public record Order(@Nullable SendPosition latest, boolean knowsFormerRetentions, List<String> formerRetentions) {}

    /** The LastValueFiller's values for a run of cells. */
    public record FillPage(float[] lastValues, long[] lastSteps, double[] sums, long[] counts) {}

    /** What GapFilling keeps under either rule. */
    public record ValuesSeen(
            JunkFilter.State junk, BitSet unseen, long[] gapTotals, int[] shape, long[] counts, double[] squares) {}

    /** The part of a tracker's state that is not in its pages. */
    public record TrackerHead(long added, int waiting, int pages, List<Episode> ongoing) {}

    /** A run of each of a tracker's arrays. */
    public record TrackerPage(List<float[]> measures, List<short[]> counters) {}

    /** The SliceLog's values for a run of slices. {@code eventful} has a bit for each slice with events. */
    public record LogPage(long[] steps, double[] energies, int[] observed, long[] eventful) {}

    /**
     * What one slice changed. A page's first slice also restates what still holds, so no reader needs an earlier page.
     *
     * @param ongoing in a page's first slice, the episodes that went on before it; null if there were none
     * @param unseen the cells that have never had a reading; null if they are as before, or a page starts with none
     */
    public record SliceEvents(
            @Nullable List<Episode> ongoing, @Nullable BitSet unseen, SliceTracker.Events alerts) {
        public boolean isEmpty() {
            return ongoing == null && unseen == null && alerts.isEmpty();
        }
    }

    /** A stored Deletion. */
    public record DeletedSlices(@Nullable SendPosition position, long next, long end) {}

    /**
     * The list of steps that OpenSteps keeps.
     *
     * @param format1Steps the steps by number, if format 1 wrote the entry; {@code steps} is then empty
     */
    public record StepList(long latestTime, List<ListedStep> steps, List<Map.Entry<Long, StepChunk>> format1Steps) {}

    /** Where one open step's chunks are stored, and the heap that the step takes when it is loaded. */
    public record ListedStep(long number, long serial, int chunks, long bytes) {}

    /** One chunk of an OpenStep: its lone slice, if it has one, and a run of its samples. */
    public record StepChunk(
            long loneTime, float[] lone, int[] cells, long[] times, double[] values, boolean loneReplaces) {}

    /** The totals of HeldData. */
    public record HeldCount(long count, long bytes, long since) {}

    /** A TimedRecord that waits to be seconded. */
    public record RecordAhead(List<? extends Inbound> records, int station, long time, long step) {}

    /** A stored StationProgress. */
    public record Progress(
            int leader, long newest, long second, long lastMove, boolean othersAreSilent, List<Run> runs) {}

    /** The rising steps that one station has reached and no other has seconded. */
    public record Run(int station, long first, long last, int steps) {}

    /** A stored OpenQuery. */
    public record StoredQuery(
            Inbound.OfQuery query,
            long serial,
            long since,
            long sequence,
            long dueAt,
            boolean immediate,
            boolean orphaned,
            @Nullable HistorySnapshot snapshot,
            long awaitedRounds,
            long revisedFrom) {}

    /** A stored GatherState. */
    public record Gathered(
            int keyGroups,
            int awaited,
            boolean withdrawn,
            @Nullable Answer closing,
            List<Answer> held) {}

    /** An encoded Reply. {@code kind} is the position of its kind in Reply.Kind. */
    public record StoredReply(int kind, String token, Answer answer, int keyGroups, int awaited) {}
}
