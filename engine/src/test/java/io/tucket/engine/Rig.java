package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.DefinitionAction;
import io.tucket.avro.Mode;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.Kernels;
import io.tucket.engine.query.GatherState;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.MemoryStore;
import io.tucket.engine.store.NetworkStore;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.Records;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecordBase;

/** An engine on the heap, with a clock that the test moves and workers that it runs. */
final class Rig {
    static final long HOUR = 3_600_000;
    static final long START = 1_600_000_000_000L / HOUR * HOUR;

    final Map<String, MemoryStore> stores = new HashMap<>();
    final List<Answer> answers = new ArrayList<>();
    final List<DeadLetter> letters = new ArrayList<>();
    final Map<String, GatherState> gatherings = new HashMap<>();
    long now = START + 10_000 * HOUR;
    boolean dataComesFirst;
    long heapBytes = 1L << 30;
    /** What tucket.heap-size says; 0 if it is not set. */
    long heapOption;

    long openBytes = 1 << 26;
    long replayUntil;
    int queriesPerNetwork = 4;
    long queryWork = 120_000;
    /** Thrown by each product while it is set. */
    Throwable fault;

    UnaryOperator<NetworkStore> wrapStores = store -> store;

    Engine engine;
    InlineWorkers workers;

    private final long cacheBytes;
    private final Device device;

    Rig() {
        this(64L << 20);
    }

    Rig(long cacheBytes) {
        this(cacheBytes, null);
    }

    Rig(Device device) {
        this(64L << 20, device);
    }

    private Rig(long cacheBytes, Device device) {
        this.cacheBytes = cacheBytes;
        this.device = device;
        open();
    }

    /** A new engine on the stores as they are. */
    void open() {
        Kernels real = Backends.fastestKernels();
        Kernels kernels = (Kernels) java.lang.reflect.Proxy.newProxyInstance(
                Kernels.class.getClassLoader(), new Class<?>[] {Kernels.class}, (_proxy, method, arguments) -> {
                    if (fault != null) {
                        throw fault;
                    }
                    return method.invoke(real, arguments);
                });
        Backend backend = new Backend(new Dispatcher(kernels, device, 0));
        workers = new InlineWorkers(backend);
        engine = new Engine(
                new EngineOptions(
                        30_000,
                        24 * HOUR,
                        60_000,
                        1 << 20,
                        openBytes,
                        cacheBytes,
                        queriesPerNetwork,
                        100,
                        2,
                        queryWork,
                        heapOption,
                        replayUntil,
                        dataComesFirst),
                heapBytes,
                backend,
                workers,
                name -> wrapStores.apply(stores.computeIfAbsent(name, _name -> new MemoryStore())),
                EngineOutput.of(this::hear, letters::add),
                () -> now);
        stores.forEach((name, store) ->
                Optional.ofNullable(store.summary()).ifPresent(summary -> engine.restore(name, summary)));
    }

    private void hear(Reply reply) {
        if (reply.token().isEmpty()) {
            answers.add(reply.answer());
        } else if (gatherings
                .computeIfAbsent(reply.token(), _token -> new GatherState())
                .add(reply, 1, answers::add)) {
            gatherings.remove(reply.token());
        }
    }

    /** Stations a and b, features x and y, hourly. */
    static Definition hourly(String network) {
        return hourly(network, "a", "b");
    }

    static Definition hourly(String network, String... stations) {
        return Definition.newBuilder()
                .setNetwork(network)
                .setStep("1h")
                .setModes(List.of(
                        new Mode("station", List.of(stations), null, null),
                        new Mode("feature", List.of("x", "y"), null, null)))
                .build();
    }

    static Definition delete(String network) {
        return Definition.newBuilder()
                .setNetwork(network)
                .setAction(DefinitionAction.DELETE)
                .build();
    }

    static Reading reading(String network, double hours, String station, double x) {
        return new Reading(network, START + (long) (hours * HOUR), List.of(station), Map.of("x", x, "y", 1.0));
    }

    static String time(long hours) {
        return Instant.ofEpochMilli(START + hours * HOUR).toString();
    }

    void send(SpecificRecordBase... records) {
        for (SpecificRecordBase record : records) {
            send(Inbound.of(record));
        }
    }

    void send(Inbound inbound) {
        offer(inbound);
        workers.runAll();
    }

    /** Gives a record, and leaves undone what it sets off. */
    void offer(Inbound inbound) {
        if (inbound instanceof Inbound.OfQuery query && query.isGathered()) {
            engine.gather(query, 1);
        } else {
            engine.accept(inbound);
        }
    }

    void append(String network, int[] shape, List<float[]> slices) {
        slices.forEach(slice -> send(Records.slice(network, null, shape, slice)));
    }

    Answer ask(Query query) {
        query.setWait("0s");
        int before = answers.size();
        QueryRules.refusal(query).ifPresentOrElse(answers::add, () -> send(query));
        assertThat(answers).hasSize(before + 1);
        return answers.remove(before);
    }

    NetworkStatus status(String network) {
        return ask(Records.query("", network, QueryKind.STATUS)).getNetworks().get(0);
    }

    /** The readings of a range as the model has them; exact where the ranks are full. */
    double[] values(String network, long from, long to) {
        Query query = Records.query("", network, from, to);
        query.setReconstruct(Map.of());
        return Numbers.doubles(ask(query).getReconstruction().getValues());
    }

    /** The stored readings of the whole network, with their gaps filled. */
    double[] readings(String network) {
        return Numbers.doubles(ask(Records.query("", network, QueryKind.READINGS))
                .getReadings()
                .getValues());
    }

    List<String> reasons() {
        return letters.stream().map(letter -> letter.getReason().name()).toList();
    }

    /** Time in which the task waits for input. */
    void pass(long millis) {
        pass(millis, true);
    }

    void pass(long millis, boolean caughtUp) {
        long end = now + millis;
        do {
            now = Math.min(end, now + 100);
            engine.tick(caughtUp);
            workers.runAll();
        } while (now < end);
    }

    long bytes(String network) {
        save();
        return stores.get(network).bytes();
    }

    void save() {
        engine.finishDeliveries();
        engine.save();
    }

    void restart() {
        save();
        open();
    }
}
