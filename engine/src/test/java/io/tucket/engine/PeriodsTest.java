package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PeriodsTest {
    /** Hours 48 to 71, which are 6 March, have no slice. */
    private final Rig rig = Town.of(IntStream.range(0, 1_000).filter(hour -> hour / 24 != 2));

    private List<Answer> ask(String fields) {
        Query query = Town.query(fields);
        query.setWait("0s");
        rig.answers.clear();
        rig.send(query);
        return assertInOrder();
    }

    private List<Answer> assertInOrder() {
        List<Answer> answers = List.copyOf(rig.answers);
        assertThat(answers)
                .extracting(Answer::getSequence)
                .containsExactlyElementsOf(
                        LongStream.range(0, answers.size()).boxed().toList());
        assertThat(answers).filteredOn(Answer::getFinal$).containsExactly(answers.get(answers.size() - 1));
        return answers;
    }

    private static List<String> spans(List<Answer> answers) {
        return answers.stream()
                .map(answer -> "%s %s %d"
                        .formatted(
                                answer.getFrom().substring(5, 13),
                                answer.getStatus(),
                                answer.getToIndex() - answer.getFromIndex()))
                .toList();
    }

    @Test
    void monthsFollowTheCalendarAndEachAnswerIsThatOfItsRange() {
        List<Answer> months = ask("'each': '1mo', 'to': '2025-01-01'");
        assertThat(spans(months)).containsExactly("03-04T00 OK 647", "04-01T00 PARTIAL 329");
        assertThat(months.get(1).getMessage()).endsWith("this covers slices 647 to 976");
        assertThat(months.get(0).getCoverage()).isEqualTo(647.0 / 671);
        assertThat(months.get(1).getCore())
                .isEqualTo(rig.ask(Town.query("'from': '2024-04-01'")).getCore());
    }

    @Test
    void aPeriodWithNoSliceIsEmptyAndOneThatIsLeftOutGetsNoAnswer() {
        assertThat(
                        spans(
                                ask(
                                        "'each': '1d', 'from': '2024-03-05T12:00', 'to': '2024-03-13', 'weekdays': ['tue', 'wed', 'sun']")))
                .containsExactly("03-05T12 OK 12", "03-06T00 EMPTY 0", "03-10T00 OK 24", "03-12T00 OK 24");
        assertThat(spans(ask("'each': '1d', 'ranges': [{'from': '2024-03-31', 'to': '2024-04-01'}, {'toIndex': 30}]")))
                .containsExactly("03-04T00 OK 24", "03-05T00 OK 6", "03-31T00 OK 23");
    }

    @Test
    void periodsOfSeveralUnitsStartWithTheRange() {
        assertThat(spans(ask("'each': '1w', 'from': '2024-03-13', 'to': '2024-03-28'")))
                .containsExactly("03-13T00 OK 168", "03-20T00 OK 168", "03-27T00 OK 24");
        assertThat(spans(ask("'each': 400, 'fromIndex': 5")))
                .containsExactly("03-04T05 OK 400", "03-21T21 OK 400", "04-07T14 OK 171");
    }

    @Test
    void aClustersNumberMeansTheSameInEveryPeriod() {
        List<Answer> answers = ask("'each': 240, 'clusters': 3, 'toIndex': 960");
        assertThat(answers.get(0).getFactors().get(1).getClusters())
                .containsExactly(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2);
        assertThat(answers.get(3).getFactors().get(1).getClusters())
                .containsExactly(1, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2);
    }

    @Test
    void aRestoreGoesOnWithTheNextPeriodOfTheSameSnapshot() {
        String fields = "'each': '1w', 'clusters': 3";
        List<Answer> whole = ask(fields);
        rig.answers.clear();
        rig.offer(Inbound.of(Town.query(fields)));
        while (rig.answers.size() < 5) {
            rig.workers.runNext();
        }
        rig.restart();
        Town.send(rig, 1_000, Town.slice(1_000));
        rig.pass(100);
        List<Answer> resumed = assertInOrder();
        Stream.concat(whole.stream(), resumed.stream()).forEach(answer -> answer.setStats(null));
        assertThat(resumed).hasSize(6).isEqualTo(whole);
    }

    @Test
    void aStandingQueryWithSkipAnswersOnlyForTheNewestSlices() {
        rig.send(Town.query("'last': 5, 'every': 1, 'skip': true"));
        IntStream.range(1_000, 1_010)
                .forEach(hour ->
                        rig.offer(Inbound.of(Records.slice("town", null, new int[] {12, 3}, Town.slice(hour)))));
        rig.workers.runAll();
        assertThat(rig.answers).extracting(Answer::getToIndex).containsExactly(976L, 977L, 986L);
    }
}
