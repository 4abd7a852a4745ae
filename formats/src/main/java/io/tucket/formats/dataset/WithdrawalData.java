package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.protocol.Inbound;
import java.util.function.Consumer;

/** A network whose input is only withdrawals. */
record WithdrawalData(Definition definition, Withdrawals withdrawals) implements NetworkData {
    @Override
    public long records() {
        return withdrawals.size();
    }

    @Override
    public void replay(Consumer<Inbound> out) {
        withdrawals.replay(out);
    }
}
