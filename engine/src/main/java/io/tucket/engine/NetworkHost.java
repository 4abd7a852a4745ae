package io.tucket.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.engine.network.Intake;
import io.tucket.engine.network.Network;
import io.tucket.engine.network.NetworkSpec;
import io.tucket.engine.store.NetworkStore;
import io.tucket.wire.Inbound;
import io.tucket.wire.Text;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** All that goes by one network's name: the network once it is defined, its queries, and data that came early. */
final class NetworkHost implements Intake.Listener {
    private final String name;
    private final NetworkStore store;
    private final Surroundings around;
    private final Network.Means means;
    private final QueryDesk desk;
    private final HeldData held;
    private @Nullable Network network;
    private long configured;
    private long idleDeadline = Roster.NEVER;
    private long queryDeadline;
    private boolean networkChanged;
    private boolean changed;

    NetworkHost(String name, NetworkStore store, Surroundings around) {
        this.name = name;
        this.store = store;
        this.around = around;
        Intake.Bounds bounds = new Intake.Bounds(
                around.options().clockAhead(), around.options().openBytes());
        means = new Network.Means(store, around.nodes().over(name, store), around.backend(), bounds, this);
        network = Network.load(means);
        desk = new QueryDesk(name, store, around);
        held = new HeldData(store);
        configured = around.roster().get(name).configured();
        queryDeadline = desk.nextDeadline(network != null);
        armIdle(around.now());
    }

    void accept(Inbound inbound) {
        if (inbound.content() instanceof Query) {
            changed |= desk.ask(inbound, network);
            queryDeadline = desk.nextDeadline(network != null);
            return;
        }
        changed = true;
        networkChanged = true;
        if (inbound.content() instanceof Definition definition) {
            define(inbound, definition);
        } else if (network != null) {
            long now = around.now();
            network.intake().accept(inbound, now);
            armIdle(now);
        } else if (around.roster().heldBytes() < around.options().holdBytes()) {
            held.add(inbound, around.now());
        } else {
            refuseUndefined(inbound);
        }
    }

    /** Applies a definition from the job's configuration, unless it is the one applied before. */
    void configure(Definition definition) {
        CRC32 checksum = new CRC32();
        checksum.update(definition.toString().getBytes(UTF_8));
        if (configured != checksum.getValue() + 1) {
            configured = checksum.getValue() + 1;
            accept(Inbound.of(definition));
        }
    }

    private void define(Inbound inbound, Definition definition) {
        try {
            switch (definition.getAction()) {
                case DELETE -> delete();
                case UNKNOWN ->
                    throw new IllegalArgumentException("this release does not know the definition's action");
                case DEFINE -> {
                    if (network == null) {
                        network = Network.create(NetworkSpec.of(definition), around.now(), means);
                    } else {
                        network.redefine(definition);
                    }
                }
            }
        } catch (IllegalArgumentException e) {
            refused(inbound.refuse(DeadLetterReason.BAD_DEFINITION, String.valueOf(e.getMessage())));
            return;
        }
        held.release(this::accept);
        armIdle(around.now());
        desk.review(network);
        queryDeadline = desk.nextDeadline(network != null);
    }

    void redefineQuietly(Definition definition) {
        requireNonNull(network).redefine(definition);
        networkChanged = true;
    }

    private void delete() {
        desk.networkDeleted();
        held.release(this::refuseUndefined);
        store.clear();
        around.nodes().forget(name);
        network = null;
    }

    private void refuseUndefined(Inbound inbound) {
        refused(inbound.refuse(
                DeadLetterReason.UNKNOWN_NETWORK, "no definition of network " + Text.quote(name) + " has arrived"));
    }

    private void armIdle(long now) {
        long idle = network == null || network.intake().openSteps() == 0
                ? 0
                : network.history().spec().idleClose();
        idleDeadline = idle == 0 ? Roster.NEVER : now + idle;
    }

    /** Does what the passing of time calls for. */
    void tick() {
        changed = true;
        long now = around.now();
        if (now >= holdDeadline()) {
            held.release(this::refuseUndefined);
        }
        if (now >= idleDeadline && network != null) {
            networkChanged = true;
            network.intake().closeAll();
            idleDeadline = Roster.NEVER;
        }
        desk.review(network);
        queryDeadline = desk.nextDeadline(network != null);
    }

    /** A host that was put aside and loaded again goes on with the idle time that it had. */
    void keepIdleDeadline(long deadline) {
        idleDeadline = idleDeadline == Roster.NEVER ? idleDeadline : deadline;
    }

    long idleDeadline() {
        return idleDeadline;
    }

    int cancel(String id) {
        changed = true;
        return desk.cancel(id);
    }

    NetworkStatus status() {
        return requireNonNull(network).status(false, desk.size());
    }

    private long holdDeadline() {
        return held.bytes() == 0
                ? Roster.NEVER
                : around.deadline(held.since(), around.options().holdTime());
    }

    long deadline() {
        return Math.min(holdDeadline(), Math.min(idleDeadline, desk.size() == 0 ? Roster.NEVER : queryDeadline));
    }

    Summary summary() {
        return new Summary(network != null, desk.size(), held.bytes(), deadline() != Roster.NEVER, configured);
    }

    long heapBytes() {
        return 1_024L * (1 + desk.size()) + (network == null ? 0 : network.heapBytes());
    }

    void save() {
        if (networkChanged && network != null) {
            network.save();
        }
        if (changed) {
            desk.save();
            held.save();
            store.putSummary(summary().toBytes());
        }
        changed = false;
        networkChanged = false;
    }

    @Override
    public void taken(int records, boolean repeat) {
        around.output().taken(records, repeat);
    }

    @Override
    public void refused(DeadLetter letter) {
        around.output().deadLetter(letter);
    }

    @Override
    public void appended() {
        around.output().appended();
        desk.review(network);
    }
}
