package io.tucket.engine;

import io.tucket.engine.ingest.Revisions;
import io.tucket.engine.isolation.Faults;

/** Decides when a network's changes are applied, and does that work a little at a time, between its queries. */
final class RevisionWork {
    /** A few milliseconds of work. */
    private static final long TURN_CELLS = 1 << 16;
    /** With no flush, a round closes only after so many milliseconds without data, so that no file is cut in two. */
    private static final long QUIET_MILLIS = 1_000;

    private static final long RETRY_MILLIS = 5_000;

    private final String name;
    private final EngineContext context;
    private final OpenQueries open;
    private final NetworkQueries queries;
    private long lastData;
    /** After a fault, the time before which the work rests. */
    private long retryAt;
    /** How many steps have closed during the replay since it last went on. */
    private int queued;

    RevisionWork(String name, EngineContext context, OpenQueries open, NetworkQueries queries) {
        this.name = name;
        this.context = context;
        this.open = open;
        this.queries = queries;
        lastData = context.now();
    }

    void stepQueued() {
        queued++;
    }

    /** A replay must gain on the steps that close behind it, or a busy feed would keep it from ending. */
    void afterData(Network network, long now) {
        lastData = now;
        if (queued > 0 && canGoOn(network)) {
            work(network, 2L * queued * network.revisions().sliceCost());
        }
        queued = 0;
    }

    /** When {@link #tick} is next needed. */
    long deadline(Network network) {
        Revisions revisions = network.revisions();
        long round = Math.max(revisions.deadline(), lastData + QUIET_MILLIS);
        return revisions.isRevising() && retryAt > 0 ? Math.min(round, retryAt) : round;
    }

    /** Returns whether it has closed a round. */
    boolean tick(Network network) {
        long now = context.now();
        retryAt = now >= retryAt ? 0 : retryAt;
        boolean due = context.idle().isCaughtUp()
                && now >= Math.max(network.revisions().deadline(), lastData + QUIET_MILLIS);
        if (due) {
            network.revisions().closeRound();
        }
        return due;
    }

    /** A replay waits for the answers that are being computed, so that none sees a mixture. */
    boolean canGoOn(Network network) {
        Revisions revisions = network.revisions();
        return revisions.isRevising() && retryAt == 0 && !(revisions.isAboutToReplay() && open.hasDueAnswers());
    }

    void takeTurn(Network network) {
        if (canGoOn(network)) {
            work(network, TURN_CELLS);
        }
    }

    private void work(Network network, long cells) {
        long applied = network.revisions().appliedRounds();
        try {
            advance(network, cells);
        } catch (Throwable fault) {
            String cause = Faults.contain(name, fault);
            retryAt = context.now() + RETRY_MILLIS;
            queries.revisionFailed(cause);
        }
        if (network.revisions().appliedRounds() > applied) {
            queries.roundsApplied(network);
        }
    }

    private void advance(Network network, long cells) {
        network.ingest().revise(cells).ifPresent(revised -> queries.follow(revised, network));
    }

    /** Applies all closed rounds at once, and answers no query. It is for a network outside a job. */
    void finishOffline(Network network) {
        queries.postponeAnswers();
        while (network.revisions().isRevising()) {
            advance(network, TURN_CELLS);
        }
    }
}
