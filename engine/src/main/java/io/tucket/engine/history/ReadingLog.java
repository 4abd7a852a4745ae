package io.tucket.engine.history;

import io.tucket.core.internal.api.Padding;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.RevisionLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Text;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Stores the {@link SliceReadings} of a transformed network, and counts those that have no log. It has the readings of
 * each whole slice, and of the one before the first, which that slice's difference needs.
 */
final class ReadingLog {
    private final NetworkHeader header;
    private final NetworkStore store;

    ReadingLog(NetworkHeader header, NetworkStore store) {
        this.header = header;
        this.store = store;
    }

    /** What this slice's differences start from. There is no reading if the transform takes none. */
    SliceReadings before(long index) {
        SliceReadings found = header.spec.transform().takesDifferences() ? find(index - 1) : null;
        return found != null ? found : SliceReadings.none(header.spec.axes().cells());
    }

    @Nullable
    SliceReadings find(long index) {
        byte[] stored = index < 0 ? null : store.entry(Keys.readings(index));
        return stored == null
                ? null
                : SliceReadings.read(stored, header.spec.axes().shape());
    }

    /** Stores a slice's readings in the padding's smaller shape. The slice must have none yet. */
    void put(long index, SliceReadings slice, Padding padding) {
        byte[] bytes = slice.toBytes(padding);
        store.putEntry(Keys.readings(index), bytes);
        header.logBytes += bytes.length;
        header.notPositive += notPositive(slice.readings());
    }

    /** Removes the readings of the slices {@code [from, to)}. */
    void remove(long from, long to) {
        for (long index = Math.max(0, from); index < to && header.spec.isTransformed(); index++) {
            byte[] stored = store.entry(Keys.readings(index));
            if (stored != null) {
                store.removeEntry(Keys.readings(index));
                header.logBytes -= stored.length;
                header.notPositive -=
                        notPositive(RevisionLayout.keptReadings(stored).readings());
            }
        }
    }

    /** Call it before the header's first stored slice moves on to this one. */
    void dropBefore(long firstWhole) {
        remove(header.storedFirstWhole - 1, firstWhole - 1);
    }

    private long notPositive(double[] readings) {
        return Arrays.stream(readings).filter(header.spec.transform()::hasNoLog).count();
    }

    Optional<String> warning() {
        if (header.notPositive == 0) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "network %s has %,d %s of 0 or less, which the transform %s takes as missing. If such values mean no data,"
                        + " read the files with --missing or --valid, and --replace. If they are real, read them into a new"
                        + " network with --transform %s, or rebuild this one with:"
                        + " tucket savepoint rewrite DIR --output NEW --transform %5$s",
                Text.quote(header.spec.definition().getNetwork()),
                header.notPositive,
                header.notPositive == 1 ? "value" : "values",
                header.spec.transform().text(),
                (header.spec.transform().takesDifferences() ? CellTransform.DIFF : CellTransform.NONE).text()));
    }
}
