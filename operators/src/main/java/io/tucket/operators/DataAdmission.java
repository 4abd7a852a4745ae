package io.tucket.operators;

import static java.util.Objects.requireNonNull;

import io.tucket.engine.AdmissionChecks;
import io.tucket.engine.store.Parcel;
import io.tucket.engine.store.ReadingParcel;
import io.tucket.protocol.Inbound;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ScheduledFuture;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Admission} of the data stream, which also packs each network's readings into parcels. It has no state,
 * because it sends all that it holds before each checkpoint.
 */
public final class DataAdmission extends AbstractStreamOperator<Parcel>
        implements OneInputStreamOperator<Inbound, Parcel> {
    private static final long serialVersionUID = 1;

    /** A reading waits about this long for others. It is short beside the time that a network buffer may wait. */
    private static final long WAIT_MILLIS = 1;

    /** This bounds the heap that open parcels take. */
    private static final int MOST_OPEN = 64;

    private final long replayUntil;
    private transient @Nullable Map<String, ReadingParcel> open;
    private transient boolean timerSet;

    /** See {@link Admission#Admission}. */
    public DataAdmission(long replayUntil) {
        this.replayUntil = replayUntil;
    }

    @Override
    public void open() throws Exception {
        super.open();
        open = new LinkedHashMap<>();
    }

    @Override
    public void processElement(StreamRecord<Inbound> element) {
        Inbound inbound = element.getValue();
        inbound.passTo(new AdmissionChecks(
                this::admit,
                refusal -> output.collect(Admission.REFUSALS, new StreamRecord<>(refusal)),
                letter -> output.collect(NetworkOperator.DEAD_LETTERS, new StreamRecord<>(letter)),
                inbound.wasSentBefore(replayUntil)));
    }

    private void admit(Inbound inbound) {
        if (!(inbound instanceof Inbound.OfReading reading)) {
            sendAll();
            send(Parcel.of(inbound));
            return;
        }
        Map<String, ReadingParcel> parcels = requireNonNull(open);
        ReadingParcel parcel = parcels.computeIfAbsent(reading.network(), ReadingParcel::new);
        parcel.add(reading);
        if (parcel.isFull()) {
            send(parcel.finish());
        }
        if (parcels.size() > MOST_OPEN) {
            sendAll();
        } else if (!timerSet) {
            setTimer();
        }
    }

    private void setTimer() {
        timerSet = true;
        ProcessingTimeService time = getProcessingTimeService();
        ScheduledFuture<?> unused = time.registerTimer(time.getCurrentProcessingTime() + WAIT_MILLIS, _now -> {
            timerSet = false;
            sendAll();
        });
    }

    private void sendAll() {
        Map<String, ReadingParcel> parcels = requireNonNull(open);
        for (ReadingParcel parcel : parcels.values()) {
            if (!parcel.isEmpty()) {
                send(parcel.finish());
            }
        }
        parcels.clear();
    }

    private void send(Parcel parcel) {
        output.collect(new StreamRecord<>(parcel));
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        sendAll();
    }

    @Override
    public void finish() {
        sendAll();
    }
}
