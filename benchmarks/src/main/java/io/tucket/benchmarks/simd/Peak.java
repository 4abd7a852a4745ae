package io.tucket.benchmarks.simd;

import java.util.function.DoubleSupplier;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** One core's peak in float32 GFLOPS. */
public final class Peak implements DoubleSupplier {
    private static final int ROUNDS = 100_000;
    private static final int CHAINS = 10;

    @Override
    public double getAsDouble() {
        float[] sink = {0};
        double best = 0;
        for (long end = System.nanoTime() + 8_000_000_000L; System.nanoTime() < end; ) {
            long start = System.nanoTime();
            for (int call = 0; call < 100; call++) {
                sink[0] = chains(sink[0] % 1);
            }
            best = Math.max(
                    best,
                    2.0
                            * ROUNDS
                            * CHAINS
                            * FloatVector.SPECIES_PREFERRED.length()
                            / (double) (System.nanoTime() - start));
        }
        return best;
    }

    /** Enough chains to hide the instruction's latency. */
    private static float chains(float seed) {
        FloatVector x = FloatVector.broadcast(FloatVector.SPECIES_PREFERRED, 0.5f + seed / 4);
        FloatVector a = x.add(1),
                b = x.add(2),
                c = x.add(3),
                d = x.add(4),
                e = x.add(5),
                f = x.add(6),
                g = x.add(7),
                h = x.add(8),
                i = x.add(9),
                j = x.add(10);
        for (int round = 0; round < ROUNDS / 100; round++) {
            a = x.fma(x, a);
            b = x.fma(x, b);
            c = x.fma(x, c);
            d = x.fma(x, d);
            e = x.fma(x, e);
            f = x.fma(x, f);
            g = x.fma(x, g);
            h = x.fma(x, h);
            i = x.fma(x, i);
            j = x.fma(x, j);
        }
        return a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).reduceLanes(VectorOperators.ADD);
    }
}
