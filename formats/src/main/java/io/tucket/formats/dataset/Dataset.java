package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.formats.input.OpenOptions;
import io.tucket.formats.input.ReadBudget;
import io.tucket.formats.input.ReaderThreads;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.RowSorter;
import io.tucket.formats.sort.Series;
import io.tucket.formats.sort.SortedRows;
import io.tucket.formats.table.Layout;
import io.tucket.formats.table.SettledFiles;
import io.tucket.formats.table.Table;
import io.tucket.formats.table.TableGroup;
import io.tucket.formats.table.TableOptions;
import io.tucket.formats.table.TableReader;
import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads input files of any format. Rows that do not fit in the heap wait in scratch files, which the caller removes. */
public final class Dataset {
    private final Account account;
    private final RowSorter sorter;
    private final String network;
    private final List<Table> tables = new ArrayList<>();
    private final RecordFiles records;
    private final ReadOptions options;
    private final Refusals refusals;
    private final ReadBudget budget;

    private Dataset(
            String network,
            List<InputFile> files,
            ReadOptions options,
            Path scratch,
            Account account,
            Refusals refusals,
            ReadBudget budget) {
        this.budget = budget;
        this.refusals = refusals;
        this.network = network;
        this.options = options;
        this.account = account;
        sorter = new RowSorter(
                scratch, budget.rowBytes(), files.stream().map(InputFile::name).toList());
        records = new RecordFiles(sorter, options, account);
    }

    /**
     * Reads the inputs, and returns their networks in order of name. A network that has only withdrawals and is not known gets a definition with no modes. The caller closes the account.
     *
     * @throws BadInput with the cause, if the input is unusable
     */
    public static List<NetworkData> read(
            List<String> inputs, String defaultName, ReadOptions options, Path scratch, Account account)
            throws IOException {
        return read(inputs, defaultName, options, scratch, account, ReadBudget.ofMachine());
    }

    /** The same with these threads and this much heap. */
    public static List<NetworkData> read(
            List<String> inputs,
            String defaultName,
            ReadOptions options,
            Path scratch,
            Account account,
            ReadBudget budget)
            throws IOException {
        List<OpenedFile> opened = open(inputs, options.table(), scratch, account, budget);
        List<InputFile> files = opened.stream().map(OpenedFile::file).toList();
        List<String> known = options.knownNames();
        String network = requireNonNullElse(options.network(), known.size() == 1 ? known.get(0) : defaultName);
        Refusals refusals = new Refusals(account);
        boolean areArrays = files.stream().allMatch(file -> file.kind() == InputFile.Kind.NPY);
        Layout layout = options.table().layout();
        if (areArrays
                ? !layout.equals(Layout.NONE)
                : layout.reshapes() && opened.stream().noneMatch(OpenedFile.OfTable.class::isInstance)) {
            account.say(
                    "warning: this input is no table, so --features, --time-columns, --flag-columns and --where do nothing"
                            + (areArrays ? ", and nor do --stamps and --angles" : ""));
        }
        List<NetworkData> networks = areArrays
                ? List.of(new ArrayData(network, files, options, account))
                : new Dataset(network, files, options, scratch, account, refusals, budget).readRows(opened);
        if (networks.stream().allMatch(data -> data.records() == 0)) {
            account.close();
            throw new BadInput("no row of the input can be used"
                    + refusals.first().map(cause -> "; " + cause).orElse(""));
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
                definition,
                new Withdrawals(
                        definition, options.revisions().withdrawals(), List.of(), account, new Refusals(account))));
    }

    private List<NetworkData> readRows(List<OpenedFile> files) throws IOException {
        for (OpenedFile file : files) {
            add(file);
        }
        ReadOptions all = options.withKnown(Stream.concat(records.definitions().stream(), options.known().stream())
                .toList());
        Map<String, TableReader> readers = readTables(all);
        SortedRows rows = sorter.finish(records.withdrawals().keySet());
        account.repeat(rows.repeats());
        Map<String, List<Series>> series = rows.seriesByNetwork();
        SortedSet<String> names = new TreeSet<>(series.keySet());
        names.addAll(records.withdrawals().keySet());
        if (names.size() > 1 && !options.revisions().withdrawals().isEmpty()) {
            throw new BadInput("--withdraw is for one network, and the input has " + names.size()
                    + "; withdraw first, with --network and no INPUT");
        }
        List<NetworkData> networks = new ArrayList<>();
        RowData.Reports reports = new RowData.Reports(account, refusals, new MissingMarks());
        for (String name : names) {
            Definition definition = all.given(name);
            List<Withdrawals.Given> withdrawn = records.withdrawals().getOrDefault(name, List.of());
            List<Series> own = series.get(name);
            if (own == null) {
                networks.add(new WithdrawalData(
                        definition,
                        new Withdrawals(definition, options.revisions().withdrawals(), withdrawn, account, refusals)));
                continue;
            }
            TableReader reader = readers.get(name);
            if (reader != null) {
                reader.settle(definition);
            }
            SettledFiles.keepMissing(definition, options.table());
            ModeNames modes = reader == null ? ModeNames.NONE : reader.modeNames();
            networks.add(new RowData(definition, new RowData.Input(rows, own, modes, withdrawn), all, reports));
        }
        reports.marks().warn(account);
        return networks;
    }

    /** Reads the tables into the sorter, and returns the reader of each network. */
    private Map<String, TableReader> readTables(ReadOptions all) throws IOException {
        Map<String, TableReader> readers = new HashMap<>();
        if (tables.isEmpty()) {
            return readers;
        }
        Map<String, Definition> given = new HashMap<>();
        Function<String, Definition> definitions = name -> given.computeIfAbsent(name, all::given);
        List<TableGroup> groups = all.knownNames().isEmpty()
                ? TableGroup.whole(tables, definitions.apply(network))
                : TableGroup.split(tables, all.table(), network, definitions);
        for (TableGroup group : groups) {
            TableReader reader = new TableReader(group, all.table(), definitions, account, refusals, budget);
            reader.read(network, all.revisions().replace(), sorter);
            reader.networks().forEach(name -> readers.put(name, reader));
        }
        return readers;
    }

    private static List<OpenedFile> open(
            List<String> inputs, TableOptions options, Path scratch, Account account, ReadBudget budget)
            throws IOException {
        OpenOptions unpacking = new OpenOptions(
                options.encoding(),
                options.separator(),
                options.decimal(),
                requireNonNullElse(options.values(), List.of()),
                options.sheets(),
                false);
        List<InputFile> files = InputFiles.open(inputs, scratch, unpacking, account::say);
        List<OpenedFile> opened = new ArrayList<>();
        ReaderThreads.run(budget.threads(), workers -> {
            for (InputFile file : files) {
                workers.add(() -> OpenedFile.of(file, options), opened::add);
            }
        });
        return files.stream().anyMatch(InputFile::isPart) ? PartChoice.choose(opened, options, account) : opened;
    }

    private void add(OpenedFile opened) throws IOException {
        if (opened instanceof OpenedFile.OfTable table) {
            tables.add(table.table());
        } else if (opened instanceof OpenedFile.JsonRecords json) {
            records.readJson(json.text(), network);
        } else if (opened instanceof OpenedFile.AvroRecords) {
            records.readAvro(opened.file());
        } else {
            throw opened.file().refusal("an .npy cannot be read together with tables or records");
        }
    }
}
