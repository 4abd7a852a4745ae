package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Mode;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Scaling;
import io.tucket.avro.Status;
import io.tucket.avro.Transform;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.engine.store.MemoryStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A network's state is a function of its definition and its final observed cells, whatever their order of arrival. */
class AnyOrderTest {
    private static final String NETWORK = "n";
    private static final List<String> FEATURES = List.of("x", "y", "z");

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("tucket.seeds", 12));
    }

    /** A network that does not grow has a scaling for each cell here. */
    static Stream<Arguments> transformedSeeds() {
        List<Transform> transforms = List.of(Transform.LOGDIFF, Transform.DIFF, Transform.LOG);
        return LongStream.range(0, Long.getLong("tucket.seeds", 6))
                .mapToObj(seed -> Arguments.of(seed, transforms.get((int) (seed % 3))));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyOrderEndsAsTheFinalDataInOrder(long seed) {
        check(seed, new Feed(seed, null));
    }

    @ParameterizedTest
    @MethodSource("transformedSeeds")
    void soDoesAnyOrderUnderATransform(long seed, Transform transform) {
        NetworkStatus status = check(seed, new Feed(seed, transform));
        assertThat(status.getNotPositive() > 0).isEqualTo(transform != Transform.DIFF);
    }

    private static NetworkStatus check(long seed, Feed feed) {
        Rig inOrder = new Rig();
        inOrder.send(feed.definition());
        feed.finalRecords().forEach(inOrder::send);
        inOrder.send(new Flush(NETWORK));
        assertThat(inOrder.status(NETWORK).getRevision()).isZero();

        List<SpecificRecordBase> records = feed.arrivals();
        Rig rig = new Rig(seed % 3 == 0 ? 0 : 64L << 20);
        rig.send(feed.definition());
        deliver(records, rig, new Random(seed));
        rig.send(new Flush(NETWORK));
        rig.pass(200);

        assertThat(rig.letters).isEmpty();
        Compared.assertSame(rig, inOrder, NETWORK, "seed " + seed);
        NetworkStatus status = rig.status(NETWORK);
        assertThat(status.getRevision()).isPositive();
        assertThat(status.getAlerts() > 0).isEqualTo(feed.fill == FillRule.MODEL);
        assertThat(status.getAccepted() + status.getRepeated() + status.getReplaced())
                .isEqualTo(records.stream()
                        .filter(record -> !(record instanceof Flush))
                        .count());
        assertThat(rig.answers).extracting(Answer::getStatus).doesNotContain(Status.FAILED, Status.INVALID);

        // Nothing of the way there is left in the store, and a delete finds all that is.
        assertThat(stored(rig, feed.steps)).isEqualTo(stored(inOrder, feed.steps));
        rig.send(Rig.delete(NETWORK));
        assertThat(rig.bytes(NETWORK)).isZero();
        return status;
    }

    /** The nodes and the entries of each slice, also beyond the history's end. */
    private static List<Integer> stored(Rig rig, int steps) {
        rig.save();
        MemoryStore store = rig.stores.get(NETWORK);
        List<Integer> hashes = new ArrayList<>();
        for (long index = 0; index < steps + 600; index++) {
            for (long key : List.of(
                    Keys.mask(index),
                    Keys.events(index),
                    Keys.gapTotals(index),
                    Keys.setAside(index),
                    Keys.readings(index),
                    Keys.exactValues(index))) {
                hashes.add(Arrays.hashCode(store.entry(key)));
            }
            hashes.add(store.entry(Keys.page(index)) == null ? 0 : 1);
            for (int level = 0; level <= 11; level++) {
                Node node = store.node(Keys.node(new NodeAddress(level, index)));
                hashes.add(node == null ? 0 : Arrays.hashCode(StoredLayout.encode(node)));
            }
        }
        return hashes;
    }

    /** Gives the records with few turns between them, and with queries, checkpoints and rollbacks at any point. */
    private static void deliver(List<SpecificRecordBase> records, Rig rig, Random random) {
        rig.save();
        MemoryStore checkpoint = rig.stores.get(NETWORK).copy();
        int checkpointAt = 0;
        int rollbacks = 6;
        for (int next = 0; next < records.size(); next++) {
            rig.offer(Inbound.of(records.get(next)));
            for (int turns = random.nextInt(20) == 0 ? random.nextInt(4) : 0; turns > 0; turns--) {
                rig.workers.runNext();
            }
            int event = random.nextInt(600);
            if (event < 3) {
                rig.save();
                checkpoint = rig.stores.get(NETWORK).copy();
                checkpointAt = next + 1;
                if (event == 0) {
                    rig.open();
                    rig.engine.tick(true);
                }
            } else if (event == 3 && rollbacks-- > 0) {
                rig.stores.put(NETWORK, checkpoint.copy());
                rig.open();
                rig.engine.tick(true);
                next = checkpointAt - 1;
            } else if (event == 4) {
                Query query = Records.query("between", NETWORK);
                query.setWait("0s");
                rig.offer(Inbound.of(query));
            }
        }
    }

    /** A simulated network with gaps, holes and faults, and a way for its data to arrive. */
    private static final class Feed {
        final Random random;
        final Transform transform;
        final FillRule fill;
        final boolean grows;
        final int stations;
        final int steps;
        /** By step and then station. A station with no reading has null. */
        final double[][][] values;

        Feed(long seed, Transform transform) {
            this.transform = transform;
            random = new Random(seed);
            fill = seed % 4 == 3 ? FillRule.LAST : FillRule.MODEL;
            grows = seed % 2 == 1 || seed % 8 == 2;
            stations = List.of(3, 6, 17).get(random.nextInt(3));
            steps = 300 + random.nextInt(stations > 6 || transform != null ? 400 : 1_300);
            values = new double[steps][stations][];
            int stationOpens = grows ? random.nextInt(steps) : 0;
            int featureOpens = grows ? random.nextInt(steps - 10) : 0;
            int hole = random.nextInt(steps - 40);
            for (int step = 0; step < steps; step++) {
                for (int station = 0; station < stations; station++) {
                    boolean silent = (step >= hole && step < hole + 9)
                            || (station == 0 && step >= 200 && step < 240)
                            || (station == stations - 1 && step < stationOpens && step < steps - 10);
                    values[step][station] =
                            silent || random.nextInt(25) == 0 ? null : reading(step, station, step >= featureOpens);
                }
            }
        }

        private double[] reading(int step, int station, boolean allFeatures) {
            double[] reading = new double[allFeatures ? 3 : 2];
            Arrays.setAll(
                    reading,
                    feature -> random.nextInt(30) == 0
                            ? Double.NaN
                            : Math.rint(10
                                            * (50
                                                    + (10 + station) * Math.sin(step / 4.0 + feature)
                                                    + random.nextGaussian()
                                                    + (random.nextInt(900) == 0 ? 400 : 0)))
                                    / 10);
            if (transform != null && random.nextInt(100) == 0) {
                reading[0] = -random.nextInt(2);
            }
            return reading;
        }

        Definition definition() {
            List<String> labels = IntStream.range(0, grows ? stations - 1 : stations)
                    .mapToObj(station -> "s" + station)
                    .toList();
            return Definition.newBuilder()
                    .setNetwork(NETWORK)
                    .setStep("1h")
                    .setModes(List.of(
                            new Mode("station", labels, null, null),
                            new Mode("feature", FEATURES.subList(0, grows ? 2 : 3), null, null)))
                    .setTransform(transform)
                    .setScaling(scaling())
                    .setFill(fill)
                    .setLateness(steps % 2 == 0 ? "3h" : null)
                    .setRevise("all")
                    .setGrow(grows)
                    .build();
        }

        /** A scaling that is guessed as the network grows would depend on the order. */
        private Scaling scaling() {
            if (transform == null) {
                return grows
                        ? new Scaling(List.of(50.0), List.of(9.0))
                        : new Scaling(List.of(50.0, 40.0, 0.0), List.of(9.0, 7.0, 30.0));
            }
            double offset = transform == Transform.LOG ? 4 : 0;
            double scale = transform == Transform.DIFF ? 9 : 0.3;
            return grows
                    ? new Scaling(List.of(offset), List.of(scale))
                    : new Scaling(
                            Collections.nCopies(3 * stations, offset),
                            IntStream.range(0, 3 * stations)
                                    .mapToObj(cell -> scale * (1 + cell / 50.0))
                                    .toList(),
                            List.of(stations, 3));
        }

        private Reading record(int step, int station, double[] reading, boolean replace) {
            Map<String, Double> byFeature = new LinkedHashMap<>();
            IntStream.range(0, reading.length)
                    .forEach(feature -> byFeature.put(FEATURES.get(feature), reading[feature]));
            return new Reading(NETWORK, Rig.START + step * Rig.HOUR, List.of("s" + station), byFeature, replace);
        }

        List<Reading> finalRecords() {
            return readings(0, steps, -1, false);
        }

        /** The final readings of some steps, of one station or with -1 of all. */
        private List<Reading> readings(int from, int to, int only, boolean replace) {
            List<Reading> records = new ArrayList<>();
            for (int step = Math.max(0, from); step < Math.min(to, steps); step++) {
                for (int station = 0; station < stations; station++) {
                    if (values[step][station] != null && (only < 0 || only == station)) {
                        records.add(record(step, station, values[step][station], replace));
                    }
                }
            }
            return records;
        }

        /**
         * Cuts the history into periods, each with a story of its own that ends in its final data. The stories are
         * mixed, and the first to start is seldom that of the first period.
         */
        List<SpecificRecordBase> arrivals() {
            List<Deque<List<? extends SpecificRecordBase>>> stories = new ArrayList<>();
            for (int from = 0; from < steps; ) {
                int to = Math.min(steps, from + 1 + random.nextInt(steps / 4));
                stories.add(new ArrayDeque<>(story(from, to)));
                from = to;
            }
            for (int from : List.of(-300, steps + 20)) {
                stories.add(new ArrayDeque<>(
                        List.of(junk(from, from + 280, 1), List.of(withdrawal(from, from + 280, null)))));
            }
            List<SpecificRecordBase> records = new ArrayList<>();
            while (!stories.isEmpty()) {
                Deque<List<? extends SpecificRecordBase>> story = stories.get(random.nextInt(stories.size()));
                records.addAll(story.remove());
                stories.removeIf(Deque::isEmpty);
                if (random.nextBoolean()) {
                    records.add(new Flush(NETWORK));
                }
            }
            return records;
        }

        private List<List<? extends SpecificRecordBase>> story(int from, int to) {
            List<Reading> all = readings(from, to, -1, false);
            return switch (random.nextInt(6)) {
                case 0 -> List.of(shuffled(all), shuffled(all).subList(0, all.size() / 3));
                case 1 ->
                    shuffled(IntStream.range(0, stations)
                            .<List<? extends SpecificRecordBase>>mapToObj(station -> readings(from, to, station, false))
                            .toList());
                case 2 -> List.of(spoilt(all, false), spoilt(all, true), shuffled(readings(from, to, -1, true)), all);
                case 3 -> List.of(junk(from, to, 0), List.of(withdrawal(from, to, null)), all);
                case 4 ->
                    List.of(
                            all.stream()
                                    .map(each -> each.getLabels().contains("s1")
                                            ? spoilt(List.of(each), false).get(0)
                                            : each)
                                    .toList(),
                            List.of(withdrawal(from, to, Map.of("station", List.of("s1")))),
                            readings(from, to, 1, false));
                default -> List.of(all);
            };
        }

        private List<Reading> spoilt(List<Reading> readings, boolean replace) {
            return readings.stream()
                    .map(reading -> {
                        Map<String, Double> wrong = new LinkedHashMap<>(reading.getValues());
                        wrong.replaceAll((_feature, value) -> random.nextInt(50) == 0
                                ? 3e38
                                : random.nextInt(9) == 0 ? Double.NaN : 70 * random.nextDouble());
                        return new Reading(NETWORK, reading.getTime(), reading.getLabels(), wrong, replace);
                    })
                    .toList();
        }

        private List<Reading> junk(int from, int to, int station) {
            return IntStream.range(from, to)
                    .mapToObj(step -> record(step, station, new double[] {-9_999, random.nextDouble()}, false))
                    .toList();
        }

        private static Withdrawal withdrawal(int from, int to, Map<String, List<String>> select) {
            return new Withdrawal(NETWORK, new WithdrawnCells(Rig.time(from), Rig.time(to), select));
        }

        private <T> List<T> shuffled(List<T> items) {
            List<T> copy = new ArrayList<>(items);
            Collections.shuffle(copy, random);
            return copy;
        }
    }
}
