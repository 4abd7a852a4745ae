package io.tucket.engine.history;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.StepClock;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks a later definition against what a network's stored nodes depend on. */
final class Redefinition {
    private static final String GROW = "; with grow, or --grow, it may add rows";

    private final NetworkSpec stored;
    private final Definition before;

    private Redefinition(NetworkSpec stored) {
        this.stored = stored;
        before = stored.definition();
    }

    static NetworkSpec of(NetworkSpec stored, Definition changed) {
        return new Redefinition(stored).apply(changed);
    }

    private NetworkSpec apply(Definition given) {
        String transform = CellTransform.of(given).text();
        requireSame("transform", stored.transform().text(), transform, rewrite("--transform " + transform));
        boolean grows = (stored.grows() || Objects.equals(given.getGrow(), true)) && Growth.canMerge(before, given);
        Definition changed = grows
                ? Growth.merged(stored, given)
                : Definition.newBuilder(given).build();
        if (!grows) {
            requireSameRows(changed);
        }
        changed.setFill(requireNonNullElse(changed.getFill(), before.getFill()));
        if (changed.getExactSlices() == null) {
            changed.setExactSlices(before.getExactSlices());
        }
        int[] shape = Records.shape(changed);
        Limits.cells(shape);
        NetworkSpec next =
                new NetworkSpec(changed, BadInput.checking(() -> stored.layout().grownTo(shape)));
        if (given.getStoredRanks() != null) {
            requireStoredRanks(given, next.layout(), grows);
        }
        if (!stored.scaling().isKeptBy(next.scaling())) {
            throw cannotChange("scaling" + rewrite("--definition FILE") + " or --scale");
        }
        if (Objects.equals(changed.getExactSlices(), true) && next.layout().compressed()) {
            throw cannotChange("way that its slices are kept" + rewrite("--exact-slices"));
        }
        requireSameClock(next.clock());
        return next;
    }

    private void requireSameRows(Definition changed) {
        int[] shape = Records.shape(changed);
        String advice = Growth.canMerge(before, changed) ? GROW : "";
        requireSame("shape", Limits.text(stored.axes().shape()), Limits.text(shape), advice);
        for (int mode = 0; mode < shape.length; mode++) {
            Mode old = before.getModes().get(mode);
            if (!old.getLabels().equals(changed.getModes().get(mode).getLabels())) {
                throw cannotChange("labels of " + Text.quote(old.getName()) + advice);
            }
        }
    }

    /** The ranks are compared at the sizes that both definitions have. One that has grown with its mode may be stated as it was. */
    private void requireStoredRanks(Definition given, TreeLayout layout, boolean grows) {
        int[] shape = Records.shape(given);
        Arrays.setAll(shape, mode -> Math.min(shape[mode], stored.axes().shape()[mode]));
        int[] asked = BadInput.checking(() -> TreeLayout.of(shape, Numbers.ints(given.getStoredRanks())))
                .storedRanks();
        if (grows) {
            int[] former = Arrays.copyOfRange(asked, 1, asked.length);
            int[] grown = BadInput.checking(() -> TreeLayout.of(former, asked).grownTo(shape))
                    .storedRanks();
            int[] kept = layout.within(shape).storedRanks();
            Arrays.setAll(asked, mode -> grown[mode] == kept[mode] ? kept[mode] : asked[mode]);
        }
        requireSame(
                "stored ranks",
                Arrays.toString(layout.within(shape).storedRanks()),
                Arrays.toString(asked),
                rewrite("--stored-ranks R,R,R"));
    }

    private void requireSameClock(@Nullable StepClock next) {
        StepClock clock = stored.clock();
        requireSame("step", stepText(clock), stepText(next), "");
        if (clock != null && next != null) {
            requireSame(
                    "zone",
                    clock.zone().normalized().getId(),
                    next.zone().normalized().getId(),
                    "");
            if (clock.startOf(0) != next.startOf(0)) {
                throw cannotChange("start");
            }
        }
    }

    private static String stepText(@Nullable StepClock clock) {
        return clock == null ? "none" : clock.step().toString();
    }

    private static String rewrite(String flag) {
        return "; to rebuild it, use tucket savepoint rewrite with " + flag;
    }

    private void requireSame(String what, String kept, String asked, String advice) {
        if (!kept.equals(asked)) {
            throw cannotChange(what + " from " + kept + " to " + asked + advice);
        }
    }

    private BadInput cannotChange(String what) {
        return new BadInput("network %s has stored state, so its definition cannot change the %s"
                .formatted(Text.quote(before.getNetwork()), what));
    }
}
