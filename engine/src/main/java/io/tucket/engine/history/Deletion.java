package io.tucket.engine.history;

import io.tucket.core.internal.api.NodeAddress;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.SendPosition;
import org.jspecify.annotations.Nullable;

/**
 * What remains of a deleted network: where the delete was sent, and which slices still have values in the store. These
 * are removed in turns, from the lowest index up. A new network of the same name can start at once, because each append
 * first removes the old values up to its own index.
 */
public final class Deletion {
    private static final int TURN_SLICES = 256;

    private final NetworkStore store;
    private @Nullable SendPosition deletePosition;
    /** The slices from this index up to {@link #end} have yet to be removed. */
    private long next;

    private long end;
    private boolean changed;

    public Deletion(NetworkStore store) {
        this.store = store;
        byte[] stored = store.entry(Keys.DELETION);
        if (stored != null) {
            Entries.DeletedSlices slices = StoredLayout.deletedSlices(stored);
            deletePosition = slices.position();
            next = slices.next();
            end = slices.end();
        }
    }

    /** Whether a delete that was sent after this record has been applied. */
    public boolean outdates(SendPosition record) {
        return deletePosition != null && record.isNotAfter(deletePosition);
    }

    /**
     * Remembers where the delete was sent. The two topics are read independently, so records that were sent before it
     * may still arrive, and must be refused.
     */
    public void remember(SendPosition delete) {
        if (delete.sent() != 0) {
            deletePosition = delete;
            changed = true;
        }
    }

    void add(long from, long to) {
        long pageStart = from - from % SliceLog.PAGE_SLICES;
        next = isUnfinished() ? Math.min(next, pageStart) : pageStart;
        end = Math.max(end, to);
        changed = true;
    }

    public boolean isUnfinished() {
        return next < end;
    }

    public void removeSome() {
        removeThrough(next + TURN_SLICES - 1);
    }

    /** Removes every node and log entry that starts at or before this slice. */
    void removeThrough(long index) {
        for (; next <= index && next < end; next++) {
            for (int level = 0; level <= Long.numberOfTrailingZeros(next) && next + (1L << level) <= end; level++) {
                store.removeNode(Keys.node(new NodeAddress(level, next >> level)));
            }
            store.removeEntry(Keys.mask(next));
            store.removeEntry(Keys.events(next));
            store.removeEntry(Keys.exactValues(next));
            store.removeEntry(Keys.readings(next));
            if (next % GapTotals.SPACING == 0) {
                store.removeEntry(Keys.gapTotals(next / GapTotals.SPACING));
            }
            if (next % SliceLog.PAGE_SLICES == 0) {
                store.removeEntry(Keys.page(next / SliceLog.PAGE_SLICES));
            }
            changed = true;
        }
        if (!isUnfinished()) {
            next = 0;
            end = 0;
        }
    }

    public void save() {
        if (changed && deletePosition == null && !isUnfinished()) {
            store.removeEntry(Keys.DELETION);
        } else if (changed) {
            store.putEntry(Keys.DELETION, StoredLayout.encode(new Entries.DeletedSlices(deletePosition, next, end)));
        }
        changed = false;
    }
}
