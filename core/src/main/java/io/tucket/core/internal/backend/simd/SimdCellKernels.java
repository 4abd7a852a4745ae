package io.tucket.core.internal.backend.simd;

import static io.tucket.core.internal.backend.CellArrays.NO_VARIANCE;

import io.tucket.core.internal.backend.CellArrays;
import io.tucket.core.internal.backend.CellKernels;
import io.tucket.core.internal.backend.ScalarCellKernels;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarCellKernels} on the Vector API, operation for operation. Each loop is short and has its own method,
 * because the JIT compiler keeps vectors in registers only as long as it inlines every call.
 */
final class SimdCellKernels implements CellKernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    @Override
    public void prepareFit(CellArrays cells, float byChance) {
        setPersistence(cells, byChance);
        setFitInput(cells);
    }

    private static void setPersistence(CellArrays cells, float byChance) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            FloatVector kept = at(cells.residualCovariance, i).div(at(cells.residualVariance, i));
            FloatVector reversion = atMost(atLeast(all(1).sub(kept), 1e-6f), 1);
            FloatVector chance =
                    all(byChance).div(atLeast(at(cells.count, i), LEAST_RECORD).mul(reversion));
            chance = chance.mul(chance);
            all(1).sub(reversion.mul(atLeast(all(1).sub(chance.mul(chance)), 0)))
                    .intoArray(cells.persistence, i);
        }
    }

    private static void setFitInput(CellArrays cells) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            FloatVector deviation =
                    clip(at(cells.value, i).sub(at(cells.mean, i)), at(cells.variance, i), READING_CLIP);
            deviation.intoArray(cells.deviation, i);
            FloatVector unit = at(cells.unit, i);
            FloatVector input = deviation
                    .sub(at(cells.persistence, i).mul(at(cells.residual, i)).mul(BIAS_SHARE))
                    .div(unit);
            all(0).blend(atMost(atLeast(input, -FIT_CLIP), FIT_CLIP), isPositive(unit.mul(at(cells.usable, i))))
                    .intoArray(cells.input, i);
        }
    }

    @Override
    public void predict(CellArrays cells, float[] inFit) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            FloatVector fit = at(cells.expected, i);
            fit = fit.sub(
                    at(cells.input, i).sub(fit).mul(at(cells.leverageOdds, i)).mul(at(inFit, i)));
            FloatVector expected = at(cells.mean, i).add(at(cells.unit, i).mul(fit));
            expected.intoArray(cells.expected, i);
            FloatVector slope = at(cells.moveCovariance, i).div(at(cells.moveVariance, i));
            FloatVector lag = atMost(atLeast(slope, 0), 1).mul(at(cells.hold, i));
            lag.intoArray(cells.lag, i);
            at(cells.persistence, i)
                    .mul(at(cells.residual, i))
                    .sub(lag.mul(expected.sub(at(cells.lastExpected, i))))
                    .intoArray(cells.carried, i);
        }
    }

    @Override
    public void learn(CellArrays cells) {
        learnDrift(cells);
        learnInnovation(cells);
        learnPersistence(cells);
        learnLag(cells);
        carry(cells);
        learnLevel(cells);
    }

    private static void learnDrift(CellArrays cells) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            FloatVector scale = at(cells.residualVariance, i)
                    .add(at(cells.variance, i).mul(DRIFT_FLOOR))
                    .sqrt();
            FloatVector sample = atMost(atLeast(residual(cells, i).div(scale), -RESIDUAL_CLIP), RESIDUAL_CLIP);
            towards(cells.drift, i, sample, at(cells.usable, i).mul(1 / DRIFT_MEMORY));
        }
    }

    private static void learnInnovation(CellArrays cells) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            all(1).div(atMost(at(cells.count, i).add(1), MEMORY)).intoArray(cells.rate, i);
            FloatVector innovation =
                    clip(residual(cells, i).sub(at(cells.carried, i)), at(cells.innovationVariance, i), RESIDUAL_CLIP);
            innovation.intoArray(cells.input, i);
            towardsSquare(cells.innovationVariance, i, innovation, rate(cells, i));
        }
    }

    private static void learnPersistence(CellArrays cells) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            FloatVector before = clip(at(cells.residual, i), at(cells.residualVariance, i), RESIDUAL_CLIP);
            FloatVector product =
                    before.mul(at(cells.persistence, i).mul(before).add(at(cells.input, i)));
            FloatVector rate = rate(cells, i);
            towards(cells.residualCovariance, i, product, rate);
            towardsSquare(cells.residualVariance, i, before, rate);
        }
    }

    private static void learnLag(CellArrays cells) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            FloatVector move = clip(
                    at(cells.expected, i).sub(at(cells.lastExpected, i)), at(cells.moveVariance, i), RESIDUAL_CLIP);
            FloatVector notFollowed = move.mul(at(cells.lag, i).mul(move).sub(at(cells.input, i)));
            FloatVector rate = rate(cells, i);
            towards(cells.moveCovariance, i, notFollowed, rate);
            towardsSquare(cells.moveVariance, i, move, rate);
        }
    }

    private static void carry(CellArrays cells) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            VectorMask<Float> usable = isPositive(at(cells.usable, i));
            VectorMask<Float> whole =
                    at(cells.value, i).sub(at(cells.mean, i)).compare(VectorOperators.EQ, at(cells.deviation, i));
            FloatVector carried = at(cells.carried, i);
            flush(carried.blend(carried.blend(residual(cells, i), whole), usable))
                    .intoArray(cells.residual, i);
            at(cells.expected, i).intoArray(cells.lastExpected, i);
            flush(at(cells.hold, i).mul(at(cells.persistence, i)))
                    .blend(all(1), usable)
                    .intoArray(cells.hold, i);
        }
    }

    private static void learnLevel(CellArrays cells) {
        for (int i = 0; i < cells.count.length; i += LANES) {
            FloatVector mean = at(cells.mean, i);
            FloatVector usable = at(cells.usable, i);
            FloatVector deviation = at(cells.expected, i)
                    .add(at(cells.carried, i))
                    .sub(mean)
                    .blend(at(cells.deviation, i), isPositive(usable));
            deviation.intoArray(cells.deviation, i);
            towardsSquare(cells.variance, i, deviation, rate(cells, i));
            flush(mean.add(at(cells.rate, i).mul(deviation))).intoArray(cells.mean, i);
            atMost(at(cells.count, i).add(usable), MEMORY).intoArray(cells.count, i);
        }
    }

    private static FloatVector residual(CellArrays cells, int i) {
        return at(cells.deviation, i).sub(at(cells.expected, i).sub(at(cells.mean, i)));
    }

    private static FloatVector rate(CellArrays cells, int i) {
        return at(cells.rate, i).mul(at(cells.usable, i));
    }

    private static FloatVector clip(FloatVector value, FloatVector variance, float deviations) {
        FloatVector limit = all(Float.MAX_VALUE)
                .blend(variance.sqrt().mul(deviations), variance.compare(VectorOperators.GT, all(NO_VARIANCE)));
        FloatVector least = limit.neg();
        return value.blend(least, value.compare(VectorOperators.LT, least))
                .blend(limit, value.compare(VectorOperators.GT, limit));
    }

    private static void towards(float[] means, int i, FloatVector sample, FloatVector rate) {
        FloatVector mean = at(means, i);
        flush(mean.add(sample.sub(mean).mul(rate))).intoArray(means, i);
    }

    private static void towardsSquare(float[] variances, int i, FloatVector sample, FloatVector rate) {
        FloatVector variance = at(variances, i);
        atLeast(variance.add(sample.mul(sample).sub(variance).mul(rate)), NO_VARIANCE)
                .intoArray(variances, i);
    }

    private static FloatVector atLeast(FloatVector value, float least) {
        FloatVector limit = all(least);
        return value.blend(limit, value.compare(VectorOperators.LT, limit));
    }

    private static FloatVector atMost(FloatVector value, float most) {
        FloatVector limit = all(most);
        return value.blend(limit, value.compare(VectorOperators.GT, limit));
    }

    private static VectorMask<Float> isPositive(FloatVector value) {
        return value.compare(VectorOperators.GT, all(0));
    }

    private static FloatVector flush(FloatVector value) {
        return value.add(FLUSH).sub(FLUSH);
    }

    private static FloatVector at(float[] values, int i) {
        return FloatVector.fromArray(SPECIES, values, i);
    }

    private static FloatVector all(float value) {
        return FloatVector.broadcast(SPECIES, value);
    }
}
