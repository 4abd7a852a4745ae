package io.tucket.engine;

import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One network's open queries in order of arrival, and their entry in the store. */
public final class OpenQueries {
    private final NetworkStore store;
    private final List<OpenQuery> all = new ArrayList<>();
    private long nextSerial;
    private boolean changed;

    OpenQueries(NetworkStore store) {
        this.store = store;
        byte[] stored = store.entry(Keys.OPEN_QUERIES);
        if (stored != null) {
            for (Entries.StoredQuery query : StoredLayout.queries(stored)) {
                all.add(OpenQuery.of(query));
                nextSerial = Math.max(nextSerial, query.serial() + 1);
            }
        }
    }

    /** How many waiting and standing queries this store holds. */
    public static int waitingIn(NetworkStore store) {
        return new OpenQueries(store).waiting();
    }

    long takeSerial() {
        return nextSerial++;
    }

    Stream<OpenQuery> stream() {
        return all.stream();
    }

    /** A copy, so that the caller may remove queries as it goes. */
    List<OpenQuery> list() {
        return List.copyOf(all);
    }

    OpenQuery find(long serial) {
        return stream().filter(query -> query.serial == serial).findFirst().orElseThrow();
    }

    boolean contains(OpenQuery query) {
        return all.contains(query);
    }

    void add(OpenQuery query) {
        all.add(query);
    }

    void remove(OpenQuery query) {
        all.remove(query);
    }

    /** Call this after adding, removing or changing a query, or the next save leaves the change out. */
    void markChanged() {
        changed = true;
    }

    /** The oldest span that is still needed: the given one, or that of a due answer which starts earlier. */
    TreeSpan needed(TreeSpan span) {
        TreeSpan oldest = span;
        for (OpenQuery query : all) {
            TreeSpan querySpan = query.snapshot == null ? span : query.snapshot.span();
            oldest = new TreeSpan(
                    Math.min(oldest.first(), querySpan.first()),
                    Math.min(oldest.firstWhole(), querySpan.firstWhole()),
                    span.end(),
                    0);
        }
        return oldest;
    }

    int size() {
        return all.size();
    }

    /** Counts the waiting and standing queries. Other due queries are left out, so that a status is repeatable. */
    int waiting() {
        return (int) all.stream()
                .filter(query -> query.isStanding() || query.snapshot == null)
                .count();
    }

    /** Whether any answer is due. A restored job must compute it even if no record comes. */
    boolean hasDueAnswers() {
        return all.stream().anyMatch(query -> query.snapshot != null);
    }

    void save() {
        if (changed && all.isEmpty()) {
            store.removeEntry(Keys.OPEN_QUERIES);
        } else if (changed) {
            store.putEntry(
                    Keys.OPEN_QUERIES,
                    StoredLayout.encodeQueries(
                            all.stream().map(OpenQuery::toEntry).toList()));
        }
        changed = false;
    }
}
