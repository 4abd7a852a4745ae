package io.tucket.engine;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.core.internal.backend.Backend;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.NodeCache;
import io.tucket.wire.Answers;
import io.tucket.wire.Inbound;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * The networks of one subtask. Those used last stay on the heap, up to a size, and reach their stores on {@link #save}.
 * Serves one thread.
 */
public final class Engine {
    private final Function<String, NetworkStore> stores;
    private final Surroundings around;
    private final Roster roster = new Roster();
    private final Map<String, NetworkHost> hosts = new LinkedHashMap<>(64, 0.75f, true);
    private final Map<String, Long> idleDeadlinesPutAside = new HashMap<>();
    private long heapBytes;

    public Engine(
            EngineOptions options,
            Backend backend,
            Function<String, NetworkStore> stores,
            EngineOutput output,
            LongSupplier clock) {
        this.stores = stores;
        around = new Surroundings(
                options, output, backend, new NodeCache(options.cacheBytes()), roster, clock, clock.getAsLong());
    }

    /** Makes known a network that has state from before. */
    public void restore(String network, byte[] storedSummary) {
        Summary summary = Summary.read(storedSummary);
        roster.put(network, summary);
        roster.schedule(network, summary.timed() ? 0 : Roster.NEVER);
    }

    /** Takes any record that names one network. */
    public void accept(Inbound inbound) {
        with(inbound.network(), host -> host.accept(inbound));
    }

    /** Applies a definition from the job's configuration if it has changed, so that a restart undoes no later one. */
    public void configure(Definition definition) {
        with(definition.getNetwork(), host -> host.configure(definition));
    }

    /**
     * Changes a stored network's definition and leaves its waiting queries for the job that will restore it.
     *
     * @throws IllegalArgumentException with the cause, if the definition contradicts what is stored
     */
    public void redefineQuietly(Definition definition) {
        with(definition.getNetwork(), host -> host.redefineQuietly(definition));
    }

    /** Takes a pattern or cancel query for this subtask's networks, and reports for its key groups. */
    public void gather(Inbound inbound, int keyGroups) {
        Query query = (Query) inbound.content();
        String pattern = inbound.network();
        boolean cancel = query.getKind() == QueryKind.CANCEL;
        List<String> names = roster.matching(pattern, cancel ? summary -> summary.queries() > 0 : Summary::defined);
        Answer report = Answers.closing(query.getId(), pattern, cancel ? 0 : names.size());
        int awaited = 0;
        if (cancel) {
            names.forEach(name ->
                    with(name, host -> report.setAnswered(report.getAnswered() + host.cancel(query.getId()))));
        } else if (query.getKind() == QueryKind.STATUS) {
            report.setNetworks(new ArrayList<>());
            names.forEach(name -> with(name, host -> report.getNetworks().add(host.status())));
        } else {
            awaited = names.size();
            names.forEach(name -> with(name, host -> host.accept(inbound)));
        }
        around.output()
                .reply(new Reply(
                        cancel ? Reply.Kind.CANCEL_REPORT : Reply.Kind.REPORT,
                        inbound.token(),
                        report,
                        keyGroups,
                        awaited));
    }

    /** Ends the waits that are over. */
    public void tick() {
        roster.due(around.now()).forEach(name -> with(name, NetworkHost::tick));
    }

    /** Writes all that has changed, as a checkpoint needs. */
    public void save() {
        hosts.values().forEach(NetworkHost::save);
    }

    public int networks() {
        return roster.defined();
    }

    public int parkedQueries() {
        return roster.queries();
    }

    public long heldBytes() {
        return roster.heldBytes();
    }

    public long cachedBytes() {
        return heapBytes + around.nodes().bytes();
    }

    private void with(String name, Consumer<NetworkHost> action) {
        NetworkHost host = hosts.get(name);
        if (host == null) {
            host = new NetworkHost(name, stores.apply(name), around);
            Optional.ofNullable(idleDeadlinesPutAside.remove(name)).ifPresent(host::keepIdleDeadline);
            hosts.put(name, host);
        } else {
            heapBytes -= host.heapBytes();
        }
        action.accept(host);
        heapBytes += host.heapBytes();
        roster.put(name, host.summary());
        roster.schedule(name, host.deadline());
        while (heapBytes > 2 * around.options().cacheBytes() && hosts.size() > 1) {
            putAside(hosts.keySet().iterator().next());
        }
    }

    private void putAside(String name) {
        NetworkHost host = requireNonNull(hosts.remove(name));
        host.save();
        heapBytes -= host.heapBytes();
        if (host.idleDeadline() != Roster.NEVER) {
            idleDeadlinesPutAside.put(name, host.idleDeadline());
        }
    }
}
