package io.tucket.gateway;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tucket.wire.QueryClient;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the HTTP API and the explorer. Every answer comes through the job's query stream. */
public final class Gateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    private static final int THREADS = QueryRoute.MAX_QUERIES + QueryRoute.MAX_STREAMS + 64;

    static {
        // The JDK's server reads these once. Without the first, each small response waits 40 ms for an ACK.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
    }

    private final HttpServer server;
    private final ExecutorService threads =
            new ThreadPoolExecutor(0, THREADS, 1, TimeUnit.MINUTES, new SynchronousQueue<>());
    private final Access access;
    private final QueryRoute queries;
    private final BooleanSupplier ready;

    /**
     * @param ready whether the input is in and the job answers
     * @throws IllegalArgumentException if the address is taken, or is not loopback and there is no token
     */
    public Gateway(InetSocketAddress address, @Nullable String token, QueryClient client, BooleanSupplier ready)
            throws IOException {
        access = new Access(address, token);
        queries = new QueryRoute(client);
        this.ready = () -> client.isUp() && ready.getAsBoolean();
        try {
            server = HttpServer.create(address, THREADS);
        } catch (BindException e) {
            throw new IllegalArgumentException(
                    "cannot listen on port " + address.getPort() + ": " + e.getMessage()
                            + "; choose another with --port",
                    e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public URI uri() {
        String host = server.getAddress().getAddress().getHostAddress();
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort() + "/");
    }

    private void handle(HttpExchange raw) throws IOException {
        Exchange exchange = new Exchange(raw);
        try {
            route(exchange);
        } catch (HttpError e) {
            exchange.fail(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            LOG.warn("A request failed: {}", e.toString());
            exchange.fail(new HttpError(500, "the request failed: " + e.getMessage()));
        } finally {
            raw.close();
        }
    }

    private void route(Exchange exchange) throws IOException, InterruptedException {
        access.checkHost(exchange);
        switch (exchange.path()) {
            case "/health" -> {
                exchange.requireMethod("GET");
                requireReady();
                exchange.json(200, Map.of("status", "OK"));
            }
            case "/v1/query" -> {
                admit(exchange, "POST");
                queries.answer(exchange);
            }
            case "/v1/networks" -> {
                admit(exchange, "GET");
                queries.listNetworks(exchange);
            }
            default -> Assets.serve(exchange);
        }
    }

    private void admit(Exchange exchange, String method) {
        exchange.requireMethod(method);
        access.checkToken(exchange);
        requireReady();
    }

    private void requireReady() {
        if (!ready.getAsBoolean()) {
            throw new HttpError(503, "the job is loading its input, or does not answer");
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
