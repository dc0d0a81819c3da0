package dev.handled.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** An upstream service on a loopback port that replies as it is told. */
public final class Stub implements AutoCloseable {

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger requests = new AtomicInteger();
    private volatile HttpHandler handler;

    public Stub() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1_024);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        server.createContext("/", exchange -> {
            exchange.setStreams(
                    new ByteArrayInputStream(exchange.getRequestBody().readAllBytes()), null);
            requests.incrementAndGet();
            handler.handle(exchange);
        });
        server.setExecutor(threads);
        server.start();
    }

    /** Returns the address of a loopback port that was ours a moment ago, and on which nothing listens now. */
    public static String closedUrl() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return "http://127.0.0.1:" + socket.getLocalPort();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public int requests() {
        return requests.get();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** Each header is written as {@code Name: value}. The content is JSON unless one of them says otherwise. */
    public void replies(int status, String body, String... headers) {
        handler = exchange -> send(exchange, status, body, 0, headers);
    }

    /** Lets a test see each request, and reply by turns. */
    public void handles(HttpHandler handler) {
        this.handler = handler;
    }

    public void breaksOff() {
        handler = exchange -> send(exchange, 200, "{\"half\":", 100);
    }

    /** Closes the connection with no reply. */
    public void drops() {
        handler = HttpExchange::close;
    }

    /** Never replies. */
    public void hangs() {
        handler = exchange -> {};
    }

    public static void send(HttpExchange exchange, int status, String body, int missing, String... headers)
            throws IOException {
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        for (String header : headers) {
            int colon = header.indexOf(':');
            exchange.getResponseHeaders()
                    .set(header.substring(0, colon), header.substring(colon + 1).strip());
        }
        byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
        exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length + missing);
        exchange.getResponseBody().write(bytes);
        exchange.getResponseBody().flush();
        exchange.getResponseBody().close();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
