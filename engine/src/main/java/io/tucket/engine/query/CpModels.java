package io.tucket.engine.query;

import io.tucket.avro.CpComponent;
import io.tucket.avro.CpModel;
import io.tucket.avro.NumberArray;
import io.tucket.core.Tucker;
import io.tucket.core.analysis.Cp;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Puts CP components into their records. */
final class CpModels {
    private CpModels() {}

    static CpModel of(Tucker tucker, int components, boolean withTime) {
        Cp cp = Cp.of(tucker, components);
        List<CpComponent> records = new ArrayList<>();
        for (int component = 0; component < components; component++) {
            List<NumberArray> vectors = new ArrayList<>();
            for (int mode = 0; mode < tucker.modes(); mode++) {
                float[] vector = mode == 0 && !withTime ? new float[0] : cp.vector(component, mode);
                vectors.add(Numbers.array(new int[] {vector.length}, vector));
            }
            records.add(new CpComponent(cp.weight(component), vectors, Numbers.list(cp.cancels(component))));
        }
        return new CpModel(cp.relativeError(), records);
    }

    /** A warning if any components cancel each other. */
    static Optional<String> warning(CpModel model) {
        long cancelling = model.getComponents().stream()
                .filter(component -> !component.getCancels().isEmpty())
                .count();
        return cancelling == 0
                ? Optional.empty()
                : Optional.of(
                        "%d of the %d CP components largely cancel one another, so do not read them alone; fewer components may avoid that"
                                .formatted(cancelling, model.getComponents().size()));
    }
}
