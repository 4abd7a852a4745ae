package io.tucket.engine;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Mode;
import io.tucket.avro.Query;
import io.tucket.avro.Scaling;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.JsonRecordReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** An hourly network in Berlin from Monday, 4 March 2024. Its twelve stations are in three districts. */
final class Town {
    static final ZonedDateTime START = ZonedDateTime.of(2024, 3, 4, 0, 0, 0, 0, ZoneId.of("Europe/Berlin"));
    static final List<String> STATIONS =
            IntStream.range(0, 12).mapToObj(row -> "s" + row).toList();
    static final List<String> FEATURES = List.of("x", "y", "z");

    private Town() {}

    static Definition definition() {
        return Definition.newBuilder()
                .setNetwork("town")
                .setStep("1h")
                .setZone("Europe/Berlin")
                .setModes(List.of(new Mode("station", STATIONS, null, null), new Mode("feature", FEATURES, null, null)))
                .setRanks(List.of(4, 4, 3))
                .setScaling(new Scaling(List.of(10.0, 20.0, 30.0), List.of(1.0, 2.0, 4.0)))
                .build();
    }

    /** Each district follows a wave of its own. From hour 720 on, station 0 follows the second district's. */
    static float[] slice(int hour) {
        Random random = new Random(31L * hour * hour + hour);
        float[] values = new float[36];
        for (int cell = 0; cell < values.length; cell++) {
            int district = cell < 3 && hour >= 720 ? 1 : cell / 12;
            int feature = cell % 3;
            double scaled =
                    0.2 + (1 + feature) * Math.sin(hour / (2.0 + 1.7 * district)) + 0.02 * random.nextGaussian();
            values[cell] = (float) (10 * (feature + 1) + (1 << feature) * scaled);
        }
        return values;
    }

    static void send(Rig rig, int hour, float[] values) {
        rig.send(Records.slice("town", START.plusHours(hour).toInstant().toEpochMilli(), new int[] {12, 3}, values));
        rig.send(Flush.newBuilder().setNetwork("town").build());
    }

    static Rig of(IntStream hours) {
        Rig rig = new Rig();
        rig.now = START.plusYears(1).toInstant().toEpochMilli();
        rig.send(definition());
        hours.forEach(hour -> send(rig, hour, slice(hour)));
        return rig;
    }

    /** A query of the town, from the fields of its JSON. Single quotes stand for double ones. */
    static Query query(String fields) {
        Query query = new Query();
        try (JsonParser in = new JsonFactory().createParser(("{" + fields + "}").replace('\'', '"'))) {
            in.nextToken();
            new JsonRecordReader(in, JsonRecordReader.Defaults.NONE).fill(query, "the query");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        query.setId("q");
        query.setNetwork("town");
        return query;
    }
}
