package dev.handled.sample.carrier;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.context.annotation.Lazy;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Plays the carrier on a loopback port. It sells two labels in five seconds, and serves no postcode that starts with 00. */
@Component
@Lazy
class CarrierStub implements AutoCloseable {

    private final Bucket labels = Bucket.builder()
            .addLimit(limit -> limit.capacity(2).refillIntervally(2, Duration.ofSeconds(5)))
            .build();
    private final AtomicLong sold = new AtomicLong();
    private final HttpServer server;

    CarrierStub() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/labels", this::sell);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void sell(HttpExchange exchange) throws IOException {
        if (JsonMapper.shared()
                .readValue(exchange.getRequestBody().readAllBytes(), Carrier.Parcel.class)
                .postcode()
                .startsWith("00")) {
            reply(exchange, 400, "{\"code\":\"unserved_postcode\",\"detail\":\"No depot covers this area\"}");
            return;
        }
        ConsumptionProbe probe = labels.tryConsumeAndReturnRemaining(1);
        if (probe.isConsumed()) {
            reply(exchange, 201, "{\"trackingCode\":\"TRK-" + sold.incrementAndGet() + "\"}");
        } else {
            exchange.getResponseHeaders()
                    .set(
                            "Retry-After",
                            Long.toString(TimeUnit.NANOSECONDS.toSeconds(probe.getNanosToWaitForRefill()) + 1));
            reply(exchange, 429, "{\"code\":\"slow_down\"}");
        }
    }

    private static void reply(HttpExchange exchange, int status, String json) throws IOException {
        byte[] body = json.getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders()
                .set("Content-Type", status < 400 ? "application/json" : "application/problem+json");
        exchange.sendResponseHeaders(status, body.length);
        try (OutputStream out = exchange.getResponseBody()) {
            out.write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
