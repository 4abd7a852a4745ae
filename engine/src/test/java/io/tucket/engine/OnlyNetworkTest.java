package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.engine.query.GatherState;
import io.tucket.engine.query.Reply;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Queries that name no network. */
class OnlyNetworkTest {
    private final Rig rig = Town.of(IntStream.range(0, 48));

    private static Query nameless(String fields) {
        Query query = Town.query(fields);
        query.setNetwork("");
        return query;
    }

    @Test
    void theOnlyNetworkAnswersAsIfItWereNamed() {
        Answer answer = rig.ask(nameless(""));
        assertThat(List.of(answer.getNetwork(), answer.getFinal$())).isEqualTo(List.of("town", true));
        assertThat(answer.getCore()).isEqualTo(rig.ask(Town.query("")).getCore());
        rig.send(nameless("'each': '1d'"));
        assertThat(rig.answers).extracting(Answer::getFinal$).containsExactly(false, true);
        assertThat(rig.gatherings).isEmpty();
    }

    @Test
    void noneOrSeveralAreRefused() {
        assertThat(new Rig().ask(nameless("")).getStatus()).isEqualTo(Status.UNKNOWN_NETWORK);
        rig.send(Rig.hourly("air"));
        Answer answer = rig.ask(nameless(""));
        assertThat(answer.getStatus()).isEqualTo(Status.INVALID);
        assertThat(answer.getMessage())
                .isEqualTo("the query names no network, and there are 2; name one, such as 'air', or ask * for all");
        assertThat(rig.gatherings).isEmpty();
    }

    @Test
    void aStandingOneNeedsALeaseAndIsRenewedAndCancelledLikeAnyOther() {
        assertThat(QueryRules.refusalInJob(nameless("'every': 1")).orElseThrow().getMessage())
                .isEqualTo("a standing query must name its network, or have a lease");
        rig.send(nameless("'every': 1, 'lease': '1m'"), nameless("'every': 1, 'lease': '1m'"));
        Town.send(rig, 48, Town.slice(48));
        rig.send(Records.query("q", "", QueryKind.CANCEL));
        assertThat(rig.answers).extracting(Answer::getSequence).containsExactly(0L, 1L, null);
        assertThat(rig.gatherings).isEmpty();
    }

    /** One subtask's answer comes before its own report and that of another, with a checkpoint after each. */
    private static List<Answer> gather(int networksInOtherSubtask) {
        String token = Inbound.OfQuery.of(nameless("")).token();
        Answer own = Answers.closing("q", "*", 1);
        own.setMessage("town");
        Answer other = Answers.closing("q", "*", networksInOtherSubtask);
        other.setMessage(networksInOtherSubtask == 0 ? null : "village");
        List<Answer> heard = new ArrayList<>();
        List<Boolean> complete = new ArrayList<>();
        byte[] stored = null;
        for (Reply reply : List.of(
                Reply.of(Answers.of("q", "town", Status.OK), token),
                new Reply(Reply.Kind.REPORT, token, own, 1, 1),
                new Reply(Reply.Kind.REPORT, token, other, 1, 0))) {
            assertThat(heard).isEmpty();
            GatherState state = GatherState.read(stored);
            complete.add(state.add(reply, 2, heard::add));
            stored = state.toBytes();
        }
        assertThat(complete).containsExactly(false, false, true);
        return heard;
    }

    @Test
    void anAnswerIsHeldUntilEverySubtaskHasReported() {
        assertThat(gather(0)).containsExactly(Answers.of("q", "town", Status.OK));
        assertThat(gather(2))
                .extracting(Answer::getMessage)
                .containsExactly(
                        "the query names no network, and there are 3; name one, such as 'town', or ask * for all");
    }
}
