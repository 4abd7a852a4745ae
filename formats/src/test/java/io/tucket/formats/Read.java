package io.tucket.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.formats.dataset.Dataset;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.dataset.ReadOptions;
import io.tucket.formats.dataset.RevisionRules;
import io.tucket.formats.dataset.ValueRules;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.ReadBudget;
import io.tucket.formats.table.Layout;
import io.tucket.formats.table.TableOptions;
import io.tucket.formats.text.DateOrder;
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
import org.apache.avro.specific.SpecificRecordBase;

/** What the reader makes of some text. */
record Read(List<Definition> definitions, List<SpecificRecordBase> records, String messages) {
    static Read of(Path folder, String text, String... flags) throws IOException {
        return of(folder, text.getBytes(UTF_8), flags);
    }

    /** Flags come as name=value, or as a name alone. With the flag keep, the networks outlive the command. */
    static Read of(Path folder, byte[] content, String... flags) throws IOException {
        return of(folder, content, List.of(), ValueRules.NONE, flags);
    }

    /** Reads files after a run that left these networks. */
    static Read after(Path folder, List<Definition> known, List<String> texts, String... flags) throws IOException {
        return of(folder, texts.stream().map(text -> text.getBytes(UTF_8)).toList(), known, ValueRules.NONE, flags);
    }

    /** Reads a later file for the networks of this one. */
    Read then(Path folder, String text, String... flags) throws IOException {
        return after(folder, definitions, List.of(text), flags);
    }

    static Read of(Path folder, byte[] content, List<Definition> known, ValueRules rules, String... flags)
            throws IOException {
        return of(folder, List.of(content), known, rules, flags);
    }

    private static Read of(
            Path folder, List<byte[]> contents, List<Definition> known, ValueRules rules, String... flags)
            throws IOException {
        Map<String, String> given = Stream.of(flags)
                .map(flag -> flag.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[pair.length - 1]));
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
                given.containsKey("decimal") ? given.get("decimal").charAt(0) : null,
                given.containsKey("skip-rows") ? Integer.valueOf(given.get("skip-rows")) : null,
                List.of(),
                new Layout(
                        given.get("features"),
                        list.apply("time-columns"),
                        given.get("flag-columns"),
                        given.containsKey("where") ? List.of(given.get("where")) : null,
                        given.get("stamps"),
                        list.apply("angles")));
        List<String> files = new ArrayList<>();
        for (byte[] content : contents) {
            files.add(Files.write(folder.resolve("input" + (files.isEmpty() ? "" : files.size())), content)
                    .toString());
        }
        RevisionRules revisions = new RevisionRules(
                null,
                given.containsKey("replace"),
                given.containsKey("grow"),
                false,
                Stream.ofNullable(given.get("withdraw-from"))
                        .map(from -> new WithdrawnCells(from, null, null))
                        .toList());
        StringJoiner messages = new StringJoiner("\n");
        Account account = new Account(messages::add, given.containsKey("keep"));
        List<NetworkData> networks = Dataset.read(
                files,
                "n",
                new ReadOptions(
                        given.get("network"),
                        known,
                        table,
                        given.get("zone"),
                        given.get("step"),
                        null,
                        null,
                        null,
                        null,
                        rules,
                        revisions),
                folder.resolve(given.getOrDefault("scratch", "")),
                account,
                budget(list.apply("budget")));
        account.close();
        List<SpecificRecordBase> records = new ArrayList<>();
        for (NetworkData network : networks) {
            int before = records.size();
            network.replay(record -> records.add(record.content()));
            assertThat(network.records()).isEqualTo(records.size() - before);
        }
        return new Read(networks.stream().map(NetworkData::definition).toList(), records, messages.toString());
    }

    private static ReadBudget budget(List<String> given) {
        return given == null
                ? ReadBudget.ofMachine()
                : new ReadBudget(
                        Integer.parseInt(given.get(0)), Long.parseLong(given.get(1)), Long.parseLong(given.get(2)));
    }

    /** One line for each record. */
    List<String> rows() {
        return records.stream().map(Read::line).toList();
    }

    private static String line(SpecificRecordBase record) {
        if (record instanceof Withdrawal withdrawal) {
            return "withdraw from " + withdrawal.getWithdraw().getFrom();
        }
        return record instanceof Reading reading
                ? Instant.ofEpochMilli(reading.getTime()) + " " + reading.getLabels() + " "
                        + reading.getValues().values() + (reading.getReplace() ? " replace" : "")
                : Arrays.toString(Numbers.floats(((Slice) record).getValues()))
                        + (((Slice) record).getReplace() ? " replace" : "");
    }

    Definition definition() {
        return definitions.get(0);
    }

    /** The labels of each mode. */
    List<List<String>> labels() {
        return definition().getModes().stream().map(Mode::getLabels).toList();
    }
}
