package io.tucket.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class QueryClientTest implements QueryChannel {
    private final List<Query> sent = new ArrayList<>();
    private Consumer<Answer> job = _answer -> {};

    @Override
    public void send(Query query) {
        sent.add(query);
    }

    @Override
    public void listen(Consumer<Answer> listener) {
        job = listener;
    }

    @Override
    public boolean isUp() {
        return true;
    }

    @Test
    void partsInAnyOrderAndRepeatedGiveOneAnswerToTheirOwnCaller() {
        QueryClient client = new QueryClient(this);
        List<Answer> first = new ArrayList<>();
        List<Answer> second = new ArrayList<>();
        client.ask(Records.query("same", "net"), first::add);
        QueryClient.Call other = client.ask(Records.query("same", "net"), second::add);
        Answer large = Answers.of(sent.get(0).getId(), "net", Status.OK);
        large.setCore(
                Numbers.array(new int[] {10_000}, new Random(1).doubles(10_000).toArray()));
        List<Answer> parts = new ArrayList<>(AnswerParts.split(large, 20_000));
        assertThat(parts)
                .hasSizeGreaterThan(3)
                .allSatisfy(part -> assertThat(AvroBytes.encode(part).length).isLessThanOrEqualTo(20_000));
        parts.addAll(List.copyOf(parts));
        Collections.shuffle(parts, new Random(2));
        parts.forEach(job);
        assertThat(first)
                .singleElement()
                .satisfies(answer ->
                        assertThat(List.of(answer.getId(), answer.getCore())).containsExactly("same", large.getCore()));
        assertThat(second).isEmpty();
        other.close();
        assertThat(sent.get(2).getKind()).isEqualTo(QueryKind.CANCEL);
        assertThat(sent.get(2).getId()).isEqualTo(sent.get(1).getId());
    }
}
