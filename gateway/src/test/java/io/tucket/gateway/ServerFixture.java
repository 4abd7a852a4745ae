package io.tucket.gateway;

import io.tucket.protocol.client.QueryClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** The real server on a free port, in front of a scripted job. */
@Timeout(60)
abstract class ServerFixture {
    static final int MB = 1 << 20;
    static final Duration NEVER = Duration.ofHours(1);
    static final String STANDING = "{'network':'*','every':1}";

    final ScriptedJob job = new ScriptedJob();
    Gateway gateway;
    Intake intake = Intake.none();

    private final List<RawClient> clients = new ArrayList<>();

    void start(long memoryBytes, Duration timeout) throws IOException {
        start(null, new ClientLimits(memoryBytes, 512, timeout));
    }

    void start(Tls tls, ClientLimits limits) throws IOException {
        gateway = new Gateway(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                null,
                new QueryClient(job),
                () -> true,
                tls,
                limits,
                intake);
    }

    RawClient connect() throws IOException {
        RawClient client = new RawClient(gateway);
        clients.add(client);
        return client;
    }

    String health() throws IOException {
        return connect().send("GET /health HTTP/1.0\r\nHost: localhost\r\n\r\n").rest();
    }

    static void until(BooleanSupplier holds) throws InterruptedException {
        while (!holds.getAsBoolean()) {
            Thread.sleep(10);
        }
    }

    @AfterEach
    void stop() throws IOException {
        for (RawClient client : clients) {
            client.close();
        }
        if (gateway != null) {
            gateway.close();
        }
    }
}
