package io.tucket.operators;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetterReason;
import io.tucket.engine.query.Reply;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.NetworkNames;
import io.tucket.protocol.QueryRules;
import io.tucket.state.Codec;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Passes on the records that a network could take. The refusal of any other leaves by a side output. */
public final class Admission extends ProcessFunction<Inbound, Inbound> {
    public static final OutputTag<Reply> REFUSALS = new OutputTag<>("refusals", Codec.REPLY);
    private static final long serialVersionUID = 1;

    private final long replayUntil;

    /** Queries that were sent before {@code replayUntil} belong to an earlier job, and get no answer. */
    public Admission(long replayUntil) {
        this.replayUntil = replayUntil;
    }

    @Override
    public void processElement(
            Inbound inbound, ProcessFunction<Inbound, Inbound>.Context context, Collector<Inbound> out) {
        inbound.passTo(new Checks(context, out, inbound.wasSentBefore(replayUntil)));
    }

    private record Checks(ProcessFunction<Inbound, Inbound>.Context context, Collector<Inbound> out, boolean replayed)
            implements Inbound.Handler {
        @Override
        public void data(Inbound.Data data) {
            checkName(data, DeadLetterReason.UNKNOWN_NETWORK);
        }

        @Override
        public void definition(Inbound.OfDefinition definition) {
            checkName(definition, DeadLetterReason.BAD_DEFINITION);
        }

        private void checkName(Inbound inbound, DeadLetterReason reason) {
            NetworkNames.nameFault(inbound.network())
                    .ifPresentOrElse(
                            fault -> context.output(NetworkOperator.DEAD_LETTERS, inbound.refuse(reason, fault)),
                            () -> out.collect(inbound));
        }

        @Override
        public void query(Inbound.OfQuery query) {
            if (!replayed) {
                QueryRules.refusalInJob(query.content()).ifPresentOrElse(this::refuse, () -> out.collect(query));
            }
        }

        @Override
        public void refusedQuery(Inbound.RefusedQuery refused) {
            if (!replayed) {
                refuse(refused.content());
            }
        }

        private void refuse(Answer refusal) {
            context.output(REFUSALS, Reply.of(refusal, ""));
        }

        @Override
        public void refusedRecord(Inbound.RefusedRecord refused) {
            context.output(NetworkOperator.DEAD_LETTERS, refused.content());
        }
    }
}
