package io.tucket.engine.query;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Timeline;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.time.CalendarFilter;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A range's coarse outline, from the slice log alone. */
final class Timelines {
    private static final int DEFAULT_POINTS = 500;

    private Timelines() {}

    static Answer answer(Query query, HistoryView history, SliceRange range) {
        Answer answer = range.startAnswer(query, history);
        AskedSlices asked = AskedSlices.of(QueryRules.range(query), range);
        answer.setCoverage(new RangeSteps(history, asked, new CalendarFilter(query)).coverage());
        answer.setTimeline(of(history, range, query.getPoints()));
        return answer;
    }

    private static Timeline of(HistoryView history, SliceRange range, @Nullable Integer mostPoints) {
        int points = (int) Math.min(range.length(), requireNonNullElse(mostPoints, DEFAULT_POINTS));
        long[] starts = LongStream.rangeClosed(0, points)
                .map(point -> range.from() + point * range.length() / points)
                .toArray();
        double[] levels = new double[points];
        double[] shares = new double[points];
        for (int point = 0; point < points; point++) {
            double energy = 0;
            double observed = 0;
            for (long index = starts[point]; index < starts[point + 1]; index++) {
                energy += history.log().energy(index);
                observed += history.log().observed(index);
            }
            double cells = (double) (starts[point + 1] - starts[point])
                    * history.spec().axes().cells();
            levels[point] = Math.sqrt(energy / cells);
            shares[point] = observed / cells;
        }
        return new Timeline(
                Arrays.stream(starts, 0, points).boxed().toList(),
                history.labels(Arrays.stream(starts, 0, points)),
                Numbers.list(levels),
                Numbers.list(shares));
    }
}
