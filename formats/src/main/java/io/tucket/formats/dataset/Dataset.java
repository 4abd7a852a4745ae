package io.tucket.formats.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.formats.input.TextFile;
import io.tucket.formats.json.JsonMessages;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.RowSorter;
import io.tucket.formats.sort.Series;
import io.tucket.formats.sort.SortedRows;
import io.tucket.formats.table.CsvSniffer;
import io.tucket.formats.table.JsonTable;
import io.tucket.formats.table.Table;
import io.tucket.formats.table.TableOptions;
import io.tucket.formats.table.TableReader;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Records;
import io.tucket.protocol.time.Times;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads input files of any format. Rows wait in scratch files, which the caller removes. */
public final class Dataset {
    private final Account account;
    private final RowSorter sorter;
    private final String network;
    private final List<Table> tables = new ArrayList<>();
    private final RecordFiles records;
    private final ReadOptions options;

    private Dataset(String network, ReadOptions options, Path scratch, Account account) {
        this.network = network;
        this.options = options;
        this.account = account;
        sorter = new RowSorter(scratch, RowSorter.DEFAULT_BUFFER_BYTES);
        records = new RecordFiles(sorter, options, account);
    }

    /**
     * Reads the inputs, and returns their networks in order of name. The caller closes the account.
     *
     * @throws BadInput with the cause, if the input is unusable
     */
    public static List<NetworkData> read(
            List<String> inputs, String defaultName, ReadOptions options, Path scratch, Account account)
            throws IOException {
        List<InputFile> files = InputFiles.open(inputs, scratch);
        List<String> known = options.knownNames();
        String network = requireNonNullElse(options.network(), known.size() == 1 ? known.get(0) : defaultName);
        List<NetworkData> networks = files.stream().allMatch(file -> file.kind() == InputFile.Kind.NPY)
                ? List.of(new ArrayData(network, files, options, account))
                : new Dataset(network, options, scratch, account).readRows(files);
        if (networks.stream().allMatch(data -> data.records() == 0)) {
            account.close();
            throw new BadInput("no row of the input can be used");
        }
        options.rules()
                .requireFeatures(Stream.concat(networks.stream().map(NetworkData::definition), options.known().stream())
                        .toList());
        return networks;
    }

    /**
     * The withdrawals of the command line, for a command with no input. The definition has no modes if the network is
     * not known.
     *
     * @throws BadInput with the cause, if they do not fit the network or it is not clear which one is meant
     */
    public static List<NetworkData> withoutInput(ReadOptions options, Account account) {
        if (options.revisions().withdrawals().isEmpty()) {
            return List.of();
        }
        List<String> known = options.knownNames();
        if (options.network() == null && known.size() != 1) {
            throw new BadInput("give --network, to say which network --withdraw is for");
        }
        Definition definition = options.given(options.network() != null ? options.network() : known.get(0));
        return List.of(new WithdrawalData(
                definition, new Withdrawals(definition, options.revisions().withdrawals(), List.of(), account)));
    }

    private List<NetworkData> readRows(List<InputFile> files) throws IOException {
        for (InputFile file : files) {
            switch (file.kind()) {
                case NPY -> throw file.refusal("an .npy cannot be read together with tables or records");
                case AVRO -> records.readAvro(file);
                case TEXT -> openText(TextFile.of(file, options.table().encoding()));
            }
        }
        ReadOptions all = options.withKnown(Stream.concat(records.definitions().stream(), options.known().stream())
                .toList());
        ModeNames names = ModeNames.NONE;
        if (!tables.isEmpty()) {
            TableReader reader = new TableReader(tables, columnsFromDefinition(all), account);
            reader.read(network, name -> Times.zone(all.given(name).getZone()), sorter);
            names = reader.modeNames();
        }
        SortedRows rows = sorter.finish();
        account.repeat(rows.repeats());
        List<NetworkData> networks = new ArrayList<>();
        MissingMarks marks = new MissingMarks();
        for (Map.Entry<String, List<Series>> each : rows.seriesByNetwork().entrySet()) {
            networks.add(new RowData(each.getKey(), each.getValue(), rows, names, all, account, marks));
        }
        marks.warn(account);
        return networks;
    }

    private void openText(TextFile text) throws IOException {
        List<String> head;
        try (BufferedReader in = text.open()) {
            head = in.lines()
                    .filter(line -> !line.isBlank())
                    .limit(3)
                    .map(String::strip)
                    .toList();
        }
        if (head.isEmpty()) {
            throw text.file().refusal("it is empty");
        }
        if (head.get(0).equals("{") || head.get(0).matches("(?s)\\[\\s*(\\{.*)?")) {
            throw text.file().refusal("this is one JSON document; write it as JSON Lines, one object per line");
        }
        if (head.stream().noneMatch(line -> line.startsWith("{"))) {
            tables.add(CsvSniffer.open(text, options.table()));
        } else if (options.table().values() == null
                && head.stream().anyMatch(line -> JsonMessages.isData(line.getBytes(UTF_8)))) {
            records.readJson(text, network);
        } else {
            tables.add(new JsonTable(text));
        }
    }

    /** Takes the label and value columns from a definition's modes and features, unless the flags name them. */
    private TableOptions columnsFromDefinition(ReadOptions all) {
        TableOptions table = all.table();
        Definition defined = table.networkColumn() == null || all.known().isEmpty()
                ? all.given(network)
                : all.known().get(0);
        List<Mode> modes = defined.getModes();
        if (modes.isEmpty()) {
            return table;
        }
        List<String> columns = TableReader.columnsOf(tables);
        Predicate<List<String>> present = names -> names.stream().allMatch(name -> Names.find(columns, name) >= 0);
        List<String> by = modes.stream()
                .map(Mode::getName)
                .limit(defined.getValue() != null ? modes.size() : modes.size() - 1)
                .toList();
        List<String> values =
                defined.getValue() != null ? List.of(defined.getValue()) : Records.labels(modes.get(modes.size() - 1));
        return table.withColumns(
                table.by() == null && present.test(by) ? by : table.by(),
                table.values() == null && present.test(values) ? values : table.values());
    }
}
