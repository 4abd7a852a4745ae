package io.tucket.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Readings;
import io.tucket.avro.Status;
import io.tucket.avro.Timeline;
import io.tucket.protocol.Answers;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Records;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Pages through a stand-in for a job, whose networks have slices 5 to 2,500 of 1,024 cells. */
class ReadingPagesTest {
    private final List<String> messages = new ArrayList<>();

    /** The network "small" has little heap, and "other" refuses every page. */
    private static Answer answer(Query query, String network) {
        Answer answer = Answers.of(query.getId(), network, Status.OK);
        if (query.getKind() == QueryKind.TIMELINE) {
            answer.setFromIndex(5L);
            answer.setToIndex(2_500L);
            answer.setTimeline(new Timeline());
        } else if (network.equals("other")
                || (network.equals("small") && query.getToIndex() - query.getFromIndex() > 600)) {
            return Answers.refusal(query.getId(), network, Status.INVALID, "refused");
        } else {
            answer.setFromIndex(query.getFromIndex());
            answer.setToIndex(query.getToIndex());
            answer.setReadings(new Readings());
            answer.getReadings().setLabels(Collections.nCopies(2, Collections.nCopies(32, "")));
        }
        return answer;
    }

    private ReadingPages pages(String network) {
        return new ReadingPages(
                query -> query.getNetwork().equals("*")
                        ? Stream.concat(
                                        Stream.of("big", "other", "small").map(name -> answer(query, name)),
                                        Stream.of(Answers.closing(query.getId(), "*", 3)))
                                .toList()
                        : List.of(answer(query, query.getNetwork())),
                List.of(Records.query("all", network, QueryKind.TIMELINE)),
                Records.query("", network, QueryKind.READINGS),
                messages::add);
    }

    @Test
    void pagesCoverEachNetworkOnceAndShrinkWhenTheJobRefusesThem() throws IOException {
        List<String> written = new ArrayList<>();
        pages("*")
                .writeTo(page -> written.add(page.getNetwork() + " " + page.getFromIndex() + ".." + page.getToIndex()
                        + (page.getFinal$() ? " final" : "")));
        assertThat(written)
                .containsExactly(
                        "big 5..1029",
                        "big 1029..2053",
                        "big 2053..2500",
                        "small 5..517",
                        "small 517..1029",
                        "small 1029..1541",
                        "small 1541..2053",
                        "small 2053..2500 final");
        assertThat(messages).containsExactly("warning: left out, network 'other', range 'all': refused");
    }

    @Test
    void nothingToReadIsAnError() {
        assertThatThrownBy(() -> pages("other"))
                .isInstanceOf(BadInput.class)
                .hasMessage("network 'other', range 'all': refused");
    }
}
