package io.tucket.gateway;

import io.tucket.formats.json.Json;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.time.Durations;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;

/** Serves the HTTP API and the explorer. Every answer comes through the job's query stream. */
public final class Gateway implements AutoCloseable {
    private static final Duration TIMEOUT_CHECKS = Duration.ofMillis(250);

    private final GatewayThreads threads = new GatewayThreads();
    private final Set<Exchange> open = ConcurrentHashMap.newKeySet();
    private final Access access;
    private final MemoryBudget budget;
    private final QueryRoute queries;
    private final Intake intake;
    private final @Nullable DataRoute data;
    private final BooleanSupplier ready;
    private final JettyServer server;
    private final URI uri;
    private final WarmUp.Sockets ownSockets;
    private volatile boolean warmingUp;

    /** Serves plain HTTP with the usual limits. */
    public Gateway(InetSocketAddress address, @Nullable String token, QueryClient client, BooleanSupplier ready)
            throws IOException {
        this(
                address,
                token,
                client,
                ready,
                null,
                ClientLimits.forHeap(Durations.parse(ClientLimits.DEFAULT_TIMEOUT)),
                Intake.none());
    }

    /**
     * Starts to listen.
     *
     * @param ready whether the input is in and the job answers
     * @param tls null for plain HTTP
     * @throws BadInput if the address is taken, or is not loopback and there is no token
     */
    public Gateway(
            InetSocketAddress address,
            @Nullable String token,
            QueryClient client,
            BooleanSupplier ready,
            @Nullable Tls tls,
            ClientLimits limits,
            Intake intake)
            throws IOException {
        String scheme = tls == null ? "http" : "https";
        access = new Access(address, token, scheme);
        budget = new MemoryBudget(limits.memoryBytes());
        queries = new QueryRoute(client, threads);
        this.intake = intake;
        data = intake.writing() == null ? null : new DataRoute(intake.writing(), threads.loader);
        this.ready = () -> client.isUp() && ready.getAsBoolean();
        Connections connections = new Connections(limits);
        server = new JettyServer(address, tls, connections, budget, this::handle);
        Future<?> unused = threads.every(TIMEOUT_CHECKS, connections::closeOverdue);
        String host = address.getAddress().getHostAddress();
        uri = URI.create(scheme + "://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/");
        InetAddress own =
                address.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address.getAddress();
        SocketFactory factory =
                tls == null ? SocketFactory.getDefault() : tls.context().getSocketFactory();
        ownSockets = () -> factory.createSocket(own, server.port());
    }

    public URI uri() {
        return uri;
    }

    /** Makes {@code /health} wait for {@link #warmUp}. Call it before the job is ready. Queries do not wait. */
    public void expectWarmUp() {
        warmingUp = true;
    }

    /** Asks queries of its own for at most about this long, so that the first user's are fast. The job must be ready. */
    public void warmUp(Duration most) {
        if (!most.isZero()) {
            new WarmUp(ownSockets, access.token(), most).run();
        }
        warmingUp = false;
    }

    /** The bytes that count against {@link ClientLimits#memoryBytes} now. */
    long heldBytes() {
        return budget.used();
    }

    int openRequests() {
        return open.size();
    }

    private void handle(Exchange exchange) {
        open.add(exchange);
        exchange.whenEnded(() -> open.remove(exchange));
        exchange.attempt(() -> route(exchange));
    }

    private void route(Exchange exchange) {
        access.checkHost(exchange);
        switch (exchange.path()) {
            case "/health" -> {
                exchange.requireMethod("GET");
                requireReady();
                if (warmingUp) {
                    throw new HttpError(503, "the server is warming up, and answers queries slowly meanwhile");
                }
                exchange.send(200, Exchange.JSON, Payload.of(Json.bytes(Map.of("status", "OK"))));
            }
            case "/v1/query" -> {
                checkRequest(exchange, "POST");
                queries.answer(exchange);
            }
            case "/v1/networks" -> {
                checkRequest(exchange, "GET");
                queries.listNetworks(exchange);
            }
            case "/v1/data" -> receiveData(exchange);
            case "/v1/notices" -> listNotices(exchange);
            case "/explorer/intake" -> {
                exchange.requireMethod("GET");
                access.checkToken(exchange);
                exchange.send(200, Exchange.JSON, Payload.of(Json.bytes(intake.description())));
            }
            default -> Assets.serve(exchange);
        }
    }

    private void receiveData(Exchange exchange) {
        exchange.requireMethod("POST");
        access.checkToken(exchange);
        if (data == null) {
            throw new HttpError(403, "this server takes no data; it must be started with serve --writable");
        }
        requireReady();
        data.receive(exchange);
    }

    /** Notices need no job, so they can also be read while it does not answer. */
    private void listNotices(Exchange exchange) {
        exchange.requireMethod("GET");
        access.checkToken(exchange);
        threads.encoders.execute(() -> exchange.attempt(() -> {
            List<?> json =
                    intake.notices().newestFirst().stream().map(NoticeJson::of).toList();
            exchange.send(200, Exchange.JSON, Payload.json("", json, "", exchange.memory));
        }));
    }

    private void checkRequest(Exchange exchange, String method) {
        exchange.requireMethod(method);
        access.checkToken(exchange);
        requireReady();
    }

    private void requireReady() {
        if (!ready.getAsBoolean()) {
            throw new HttpError(503, "the job is loading its input, or does not answer");
        }
    }

    /** Closes all connections, and cancels their queries. */
    @Override
    public void close() {
        server.close();
        open.forEach(Exchange::abort);
        threads.close();
    }
}
