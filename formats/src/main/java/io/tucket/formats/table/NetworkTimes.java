package io.tucket.formats.table;

import io.tucket.avro.Definition;
import io.tucket.formats.text.DateOrder;
import io.tucket.formats.text.PlainTimes;
import io.tucket.formats.text.TimeText;
import io.tucket.protocol.time.Times;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each network the reader of times for its zone. */
final class NetworkTimes {
    private final Function<String, Definition> definitions;
    private final @Nullable DateOrder order;
    private final boolean packedDigits;
    private @Nullable PeriodParts parts;
    private final Map<String, TimeText> byNetwork = new HashMap<>();
    private final Map<ZoneId, TimeText> byZone = new HashMap<>();

    NetworkTimes(Function<String, Definition> definitions, @Nullable DateOrder order, boolean packedDigits) {
        this.definitions = definitions;
        this.order = order;
        this.packedDigits = packedDigits;
    }

    TimeText of(String network) {
        return byNetwork.computeIfAbsent(
                network,
                name -> byZone.computeIfAbsent(
                        Times.zone(definitions.apply(name).getZone()),
                        zone -> new TimeText(zone, order, packedDigits)));
    }

    /** Works out what the parts of a row's period are, for {@link #startOfPart}. */
    PeriodParts findParts(int count, Columns columns, ZoneId zone) {
        parts = PeriodParts.find(count, columns, new TimeText(zone, order, packedDigits), zone);
        return parts;
    }

    /** When a part of the row's period starts, or the row's own time if periods have no parts. */
    OptionalLong startOfPart(long rowTime, int part, TimeText times) {
        return parts == null ? OptionalLong.of(rowTime) : parts.start(rowTime, part, times.zone());
    }

    /** A new parser, for a thread of its own. */
    PlainTimes plain() {
        return new PlainTimes(order);
    }

    /** The networks that have been asked for. */
    Set<String> networks() {
        return byNetwork.keySet();
    }
}
