package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.Series;
import io.tucket.formats.sort.SortedRows;
import io.tucket.formats.table.Layout;
import io.tucket.formats.table.NoDataMarks;
import io.tucket.formats.table.SettledFiles;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A network whose input is sorted rows. Its readings keep their labels, and the engine finds their cells. */
final class RowData implements NetworkData {
    /** What the input holds for one network. */
    record Input(SortedRows rows, List<Series> series, ModeNames names, List<Withdrawals.Given> withdrawals) {}

    /** Where a pass over the rows reports to. */
    record Reports(Account account, Refusals refusals, MissingMarks marks) {
        static Reports silent() {
            Account account = new Account(_message -> {});
            return new Reports(account, new Refusals(account), new MissingMarks());
        }
    }

    private final SortedRows rows;
    private final Definition definition;
    private final SeriesCells cells;
    private final Withdrawals withdrawals;
    private final @Nullable StepClock clock;
    private final Stamps stamps;
    private final BitSet angles;
    private final long records;
    private final long slices;

    /** @param definition what is known of the network, which is completed from the rows */
    RowData(Definition definition, Input input, ReadOptions options, Reports reports) throws IOException {
        this.definition = definition;
        rows = input.rows();
        List<Series> series = input.series();
        Account account = reports.account();
        StandardScaling scaling = new StandardScaling(
                definition, options.wantedScaling(definition, !series.get(0).isSlice()));
        // Records go to a deployed job as they are, so what tables have settled does not move their times.
        boolean hasTables = !input.names().names().isEmpty();
        Layout layout = options.table().layout().or(SettledFiles.of(definition));
        boolean movesTimes = hasTables || options.table().layout().stamps() != null;
        StepFinder spacing =
                series.get(0).timed() && (movesTimes || definition.getStep() == null) ? spacing(series.size()) : null;
        stamps = spacing != null && movesTimes
                ? Stamps.find(definition, layout.stamps(), rows, spacing, account)
                : Stamps.AS_THEY_ARE;
        if (definition.getModes().isEmpty()) {
            definition.setModes(ModeFinder.modes(series, input.names()));
            NameChecks.warnOfLikeLabels(definition, account);
            definition.setValue(input.names().value());
        } else {
            if (ModeGrowth.isAllowed(definition)) {
                new ModeGrowth(definition, account).addLabels(series, input.names());
            }
            ModeFinder.check(definition, series, input.names());
            if (options.table().values() != null) {
                ModeFinder.requireAllFeatures(definition, input.names());
            }
        }
        options.rules().applyTo(definition);
        cells = new SeriesCells(definition, series, input.names(), SettledFiles.marks(definition, options.table()));
        NameChecks.warnOfUnknownMarks(
                definition, new NoDataMarks(options.table().missing()), account);
        angles = NameChecks.angles(definition, requireNonNullElse(layout.angles(), List.of()), account);
        if (definition.getStep() == null && spacing != null) {
            defineStep(spacing, account);
        }
        clock = StepClock.of(definition).orElse(null);
        withdrawals = new Withdrawals(
                definition, options.revisions().withdrawals(), input.withdrawals(), account, reports.refusals());
        CellStatistics statistics = scaling.statistics();
        ReadingDoubts doubts = new ReadingDoubts(ModeFinder.features(definition), reports.marks());
        records = withdrawals.size() + count(statistics, reports, doubts);
        slices = statistics.slices();
        statistics.report(definition.getNetwork(), account);
        doubts.warn(input.names().adviceOnAveraging(), account);
        scaling.define(
                statistics,
                again -> count(
                        again,
                        Reports.silent(),
                        new ReadingDoubts(ModeFinder.features(definition), new MissingMarks())),
                account);
    }

    private StepFinder spacing(int series) throws IOException {
        StepFinder steps = new StepFinder(Times.zone(definition.getZone()), series);
        rows.forEachTime(definition.getNetwork(), (number, time) -> steps.add(rows.placeOf(number), time));
        return steps;
    }

    private void defineStep(StepFinder spacing, Account account) {
        StepClock whole = stamps.whole();
        if (whole == null) {
            spacing.define(definition);
        } else {
            definition.setStep(whole.step().toString());
        }
        account.decided(
                "network " + Text.quote(definition.getNetwork()),
                new TreeMap<>(Map.of("--step", definition.getStep(), "--zone", definition.getZone())));
    }

    /** Passes on the rows that fit the definition, without what later records of the input replace or withdraw. */
    private void forEach(Reports reports, Consumer<CellRow> receiver) throws IOException {
        String network = definition.getNetwork();
        CircularMeans circle =
                clock == null || angles.isEmpty() ? null : new CircularMeans(definition, angles, clock, receiver);
        Consumer<CellRow> out = circle == null ? receiver : circle;
        Amendments amendments =
                new Amendments(withdrawals, Records.shape(definition), clock, rows.replacesAmongOthers(network), out);
        Consumer<CellRow> next = rows.keepsRepeats(network) ? amendments::add : out;
        rows.forEach(network, row -> {
            CellRow placed = cells.place(stamps.move(row), rows.placeOf(row.seriesNumber()), reports.refusals());
            if (placed != null) {
                next.accept(placed);
            }
        });
        amendments.flush();
        if (circle != null) {
            circle.flush();
        }
        reports.account().repeat(amendments.repeats());
        reports.account().note("rows that a later record of the input replaces or withdraws", amendments.overtaken());
    }

    /** Passes the rows to the statistics, and returns their number. */
    private long count(CellStatistics statistics, Reports reports, ReadingDoubts doubts) throws IOException {
        StepMeans means = new StepMeans(Limits.cells(Records.shape(definition)), clock, statistics, doubts);
        forEach(reports, means);
        means.close();
        reports.account().note("values averaged with another in their cell and step", means.averaged());
        return means.rows();
    }

    @Override
    public Definition definition() {
        return definition;
    }

    @Override
    public long records() {
        return records;
    }

    @Override
    public long slices() {
        return slices;
    }

    @Override
    public void replay(Consumer<Inbound> out) throws IOException {
        withdrawals.replay(out);
        forEach(Reports.silent(), row -> out.accept(row.toInbound(definition)));
    }
}
