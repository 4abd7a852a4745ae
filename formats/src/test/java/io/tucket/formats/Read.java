package io.tucket.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.formats.dataset.Dataset;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.dataset.ReadOptions;
import io.tucket.formats.dataset.RevisionRules;
import io.tucket.formats.dataset.ValueRules;
import io.tucket.formats.input.Account;
import io.tucket.formats.table.TableOptions;
import io.tucket.formats.text.DateOrder;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the reader makes of some text. {@code rows} has one line per reading. */
record Read(List<Definition> definitions, List<String> rows, String messages) {
    static Read of(Path folder, String text, String... flags) throws IOException {
        return of(folder, text.getBytes(UTF_8), flags);
    }

    /** Flags come as name=value. */
    static Read of(Path folder, byte[] content, String... flags) throws IOException {
        return of(folder, content, List.of(), ValueRules.NONE, flags);
    }

    static Read of(Path folder, byte[] content, List<Definition> known, ValueRules rules, String... flags)
            throws IOException {
        Map<String, String> given = Stream.of(flags)
                .map(flag -> flag.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        Function<String, List<String>> list =
                name -> given.containsKey(name) ? List.of(given.get(name).split(",")) : null;
        TableOptions table = new TableOptions(
                list.apply("time"),
                list.apply("by"),
                list.apply("values"),
                given.get("network-column"),
                requireNonNullElse(list.apply("missing"), List.of()),
                given.containsKey("order") ? DateOrder.valueOf(given.get("order")) : null,
                given.containsKey("encoding") ? Charset.forName(given.get("encoding")) : null,
                null,
                null,
                null);
        Path file = Files.write(folder.resolve("input"), content);
        StringJoiner messages = new StringJoiner("\n");
        Account account = new Account(messages::add);
        List<NetworkData> networks = Dataset.read(
                List.of(file.toString()),
                "n",
                new ReadOptions(
                        null,
                        known,
                        table,
                        given.get("zone"),
                        given.get("step"),
                        null,
                        null,
                        null,
                        null,
                        rules,
                        RevisionRules.NONE),
                folder,
                account);
        account.close();
        List<String> rows = new ArrayList<>();
        for (NetworkData network : networks) {
            network.replay(record -> rows.add(line(record)));
        }
        return new Read(networks.stream().map(NetworkData::definition).toList(), rows, messages.toString());
    }

    private static String line(Inbound record) {
        return record.content() instanceof Reading reading
                ? Instant.ofEpochMilli(reading.getTime()) + " " + reading.getLabels() + " "
                        + reading.getValues().values()
                : Arrays.toString(Numbers.floats(((Slice) record.content()).getValues()));
    }

    Definition definition() {
        return definitions.get(0);
    }
}
