package io.tucket.cli.flags;

import io.tucket.avro.Query;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a range is decomposed, and which findings come with it. */
final class DecompositionFlags {
    @Option(
            names = "--clusters",
            paramLabel = "K|auto",
            description = "Group the stations into so many clusters; auto picks the number.")
    @Nullable
    String clusters;

    @Option(
            names = "--cluster-mode",
            paramLabel = "MODE",
            description = "The mode that --clusters groups, such as feature or time. Default: the first after time.")
    @Nullable
    String clusterMode;

    @Option(names = "--scores", description = "Score how odd each time and row is.")
    boolean scores;

    @Option(names = "--compare-to", paramLabel = "FROM..TO", description = "Compare each range with this one.")
    @Nullable
    String compareTo;

    @Option(names = "--tolerance", paramLabel = "E", description = "Use small ranks that reach this relative error.")
    @Nullable
    Double tolerance;

    @Option(names = "--center", description = "Decompose the deviations from each cell's mean over the range.")
    boolean center;

    @Option(
            names = "--exact",
            description = "Finish the fit on the kept slices. --ranks may then exceed the stored ranks.")
    boolean exact;

    @Option(names = "--cp", paramLabel = "N", description = "Also give so many CP components.")
    @Nullable
    Integer cp;

    /** The given flags that release 1 took beside --queries, where they have no effect. */
    List<String> givenOfRelease1() {
        return new GivenFlags()
                .add("--clusters", clusters != null && !picksClusters())
                .add("--scores", scores)
                .add("--compare-to", compareTo != null)
                .add("--tolerance", tolerance != null)
                .names();
    }

    List<String> givenOthers() {
        return new GivenFlags()
                .add("--clusters auto", picksClusters())
                .add("--cluster-mode", clusterMode != null)
                .add("--center", center)
                .add("--exact", exact)
                .add("--cp", cp != null)
                .names();
    }

    boolean isGiven() {
        return !givenOfRelease1().isEmpty() || !givenOthers().isEmpty();
    }

    void check(boolean forReport) {
        if (clusterMode != null && clusters == null && !forReport) {
            throw new BadInput("--cluster-mode needs --clusters, with a number or auto");
        }
        applyTo(new Query());
    }

    void applyTo(Query query) {
        query.setClusters(clusterCount());
        query.setAutoClusters(picksClusters());
        query.setClusterMode(clusterMode);
        query.setScores(scores);
        query.setCompareTo(compareTo == null ? null : Ranges.parse(compareTo));
        query.setTolerance(tolerance);
        query.setCenter(center);
        query.setExact(exact);
        query.setCp(cp);
    }

    private boolean picksClusters() {
        return "auto".equalsIgnoreCase(clusters);
    }

    private @Nullable Integer clusterCount() {
        if (clusters == null || picksClusters()) {
            return null;
        }
        try {
            return Integer.valueOf(clusters);
        } catch (NumberFormatException e) {
            throw new BadInput("--clusters takes a number or auto, not " + Text.quote(clusters), e);
        }
    }
}
