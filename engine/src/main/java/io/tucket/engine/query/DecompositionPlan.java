package io.tucket.engine.query;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Query;
import io.tucket.avro.Range;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.time.CalendarFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a decompose query will compute, what that reads first and what it costs. */
final class DecompositionPlan {
    /** The time factor of a longer range would take too much heap. */
    private static final int MAX_RANGE_SLICES = 1 << 20;

    /** The entries of only so many runs are read at the start. */
    private static final int FIRST_RUNS = 16;

    private final Query query;
    private final HistoryView history;
    private final Selection selection;
    private final CalendarFilter filter;
    private final int[] ranks;
    private final int clusterMode;
    private final DecompositionCosts costs;
    private final List<Long> nodeKeys = new ArrayList<>();
    private final List<Long> entryKeys = new ArrayList<>();
    private QueryCost cost = QueryCost.NOTHING;
    /** The further time, if the nodes turn out to hold too little of the chosen rows. */
    private double fallBackNanos;

    private boolean mayFallBack;

    /**
     * Starts a plan with no slices.
     *
     * @throws BadInput with the cause, if the query does not suit the network
     */
    DecompositionPlan(Query query, HistoryView history) {
        this.query = query;
        this.history = history;
        NetworkSpec spec = history.spec();
        selection = new Selection(spec, query.getSelect());
        filter = new CalendarFilter(query);
        if (!filter.isAbsent() && spec.clock() == null) {
            throw new BadInput(
                    "the network has no clock, so it has no weekdays, hours or months; choose slices with ranges");
        }
        ranks = query.getRanks() != null
                ? Numbers.ints(query.getRanks())
                : history.snapshot().ranks();
        int[] highest = query.getTolerance() != null ? spec.layout().storedRanks() : ranks;
        int[] capped =
                BadInput.checking(() -> spec.layout().answerRanks(highest, choice(SliceRuns.of(0, Long.MAX_VALUE))));
        clusterMode = findClusterMode();
        costs = new DecompositionCosts(query, spec, selection.chosen(), capped, clusterMode);
    }

    private int findClusterMode() {
        String name = query.getClusterMode();
        boolean isTime = "time".equals(name) && !selection.modeNames().contains(name);
        if (isTime && !query.getTimeFactor()) {
            throw new BadInput("clusters of time need the time factor; leave timeFactor out");
        }
        if (isTime) {
            return 0;
        }
        int mode = name == null ? 0 : Selection.mode(history.spec(), "clusterMode", name);
        int rows = selection.shape()[mode];
        if (query.getClusters() != null && query.getClusters() > rows) {
            throw new BadInput("clusters must be from 1 to " + rows + ", not " + query.getClusters());
        }
        return mode + 1;
    }

    /** Plans the decomposition of these slices. Only the query's own are {@code sent} as an answer. */
    void add(AskedSlices asked, boolean sent) {
        if (asked.slices().count() > MAX_RANGE_SLICES) {
            throw new BadInput("a range may hold " + MAX_RANGE_SLICES + " slices, not "
                    + asked.slices().count());
        }
        Estimate estimate = estimate(asked, sent);
        cost = cost.plus(estimate.cost());
        fallBackNanos += estimate.fallBackNanos();
        estimate.pieces().forEach(piece -> nodeKeys.add(Keys.node(piece)));
        if (history.counts().hasGaps() && filter.isAbsent()) {
            asked.slices().runs().stream()
                    .limit(FIRST_RUNS)
                    .forEach(run -> entryKeys.addAll(
                            history.gapTotals(run.from(), run.to()).firstKeys()));
        }
    }

    /** About the time that all periods take together. Each has some fixed costs, and they share the slices. */
    double nanosOfPeriods(AskedSlices whole, long periods, @Nullable AskedSlices other) {
        long from = whole.slices().from();
        AskedSlices shortest = AskedSlices.of(new Range(), new SliceRange(from, from + 1, Status.OK, null, true));
        double fixed = estimate(shortest, true).cost().nanos()
                + (other == null ? 0 : estimate(other, false).cost().nanos());
        return estimate(whole, true).cost().nanos() * (clusters() ? 2 : 1) + (double) periods * fixed;
    }

    private record Estimate(QueryCost cost, double fallBackNanos, List<NodeAddress> pieces) {}

    private Estimate estimate(AskedSlices asked, boolean sent) {
        TreeLayout layout = history.spec().layout();
        Choice choice = choice(asked.slices());
        long length =
                filter.isAbsent() ? asked.slices().count() : Math.max(1, RangeSteps.mostKept(history, asked, filter));
        Function<int[], TreeLayout.FitCost> fits = at -> filter.isAbsent()
                ? layout.fitCost(history.span(), choice, at)
                : layout.scatteredCost(history.span(), choice, at, length);
        TreeLayout.FitCost fit = fits.apply(costs.ranks());
        QueryCost total = costs.ofFit(fit, length);
        double fallBack = fit.fallBackNanos() * costs.fits();
        // A row with no data makes the clustering fit the range again.
        if ((sent && query.getCp() != null) || (clusters() && history.counts().hasGaps())) {
            TreeLayout.FitCost fuller = fits.apply(costs.fullerRanks());
            total = total.plus(costs.ofFullerFit(fit, fuller, length));
            fallBack += fuller.fallBackNanos();
        }
        if (!filter.isAbsent()) {
            total = total.plus(DecompositionCosts.ofFilter(
                    asked.steps(history).count(),
                    requireNonNull(history.spec().clock()).step()));
        }
        if (history.counts().hasGaps()) {
            long masks = filter.isAbsent() && choice.rows().isWhole()
                    ? asked.slices().runs().stream()
                            .mapToLong(run ->
                                    history.gapTotals(run.from(), run.to()).masks())
                            .sum()
                    : length;
            total = total.plus(QueryCost.ofMasks(masks, layout));
        }
        return new Estimate(sent ? total.plus(costs.ofAnswer(length)) : total, fallBack, fit.pieces());
    }

    /** Lets the fit fall back on the slices if the query then still takes no longer than this. */
    void allowFallBackWithin(double mostNanos) {
        mayFallBack = cost.nanos() + fallBackNanos <= mostNanos;
    }

    boolean mayFallBack() {
        return mayFallBack;
    }

    QueryCost cost() {
        return cost.plus(new QueryCost(0, mayFallBack ? fallBackNanos : 0));
    }

    List<Long> nodeKeys() {
        return nodeKeys;
    }

    List<Long> entryKeys() {
        return entryKeys;
    }

    Query query() {
        return query;
    }

    Selection selection() {
        return selection;
    }

    CalendarFilter filter() {
        return filter;
    }

    Choice choice(SliceRuns slices) {
        return new Choice(slices, selection.chosen(), query.getCenter(), query.getExact());
    }

    /** The asked ranks or the network's; null if the query has a tolerance. */
    int @Nullable [] ranks() {
        return query.getTolerance() == null ? ranks : null;
    }

    boolean clusters() {
        return query.getClusters() != null || query.getAutoClusters();
    }

    /** The position of the factor whose rows are clustered. */
    int clusterMode() {
        return clusterMode;
    }
}
