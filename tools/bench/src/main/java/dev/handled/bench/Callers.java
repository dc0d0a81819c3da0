package dev.handled.bench;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.handles.upstream.UpstreamHandles;
import dev.handled.property.ErrorKind;
import dev.handled.retry.ClientPolicy;
import dev.handled.retry.RestClientPolicy;
import dev.handled.retry.Retrier;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/** Has 64 callers share a quota, under each client policy, and then compares the rate of calls that succeed. */
public final class Callers {

    private static final int CALLERS = 64;
    private static final int QUOTA = 50;
    private static final int SECONDS = 30;
    private static final int ROUNDS = 20;

    private static final HttpClient JDK =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Callers() {}

    public static void main(String[] args) throws Exception {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        HandleRegistry.Builder handles = HandleRegistry.builder();
        UpstreamHandles.addTo(handles, ErrorKind.RATE_LIMITED, Clock.systemUTC());
        ClientPolicy retries = ClientPolicy.of(Retrier.builder(handles.build()).build());
        successes(retries.holdingBack(Duration.ofMinutes(5)));
        quota("no policy", builder -> {});
        quota("retries", RestClientPolicy.of(retries));
        quota("retries and hold-back", RestClientPolicy.of(retries.holdingBack(Duration.ofMinutes(5))));
    }

    private static RestClient client(String url, Consumer<RestClient.Builder> policy) {
        return RestClient.builder()
                .baseUrl(url)
                .requestFactory(new JdkClientHttpRequestFactory(JDK))
                .apply(policy)
                .build();
    }

    /** The bucket starts empty, so that no more than the quota can complete. */
    private static void quota(String name, Consumer<RestClient.Builder> policy) throws Exception {
        Bucket bucket = Bucket.builder()
                .addLimit(limit -> limit.capacity(QUOTA)
                        .refillGreedy(QUOTA, Duration.ofSeconds(1))
                        .initialTokens(0))
                .build();
        LongAdder refused = new LongAdder();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1_024);
        server.createContext("/", exchange -> answer(exchange, bucket.tryConsumeAndReturnRemaining(1), refused));
        server.start();
        Tally tally = call(client("http://127.0.0.1:" + server.getAddress().getPort(), policy), CALLERS, SECONDS);
        System.out.printf(
                "%-22s completed %d (%.1f%% of the quota), failed %d, refused by the server %d%n",
                name, tally.completed(), 100.0 * tally.completed() / (QUOTA * SECONDS), tally.failed(), refused.sum());
        server.stop(0);
    }

    private static void answer(HttpExchange exchange, ConsumptionProbe probe, LongAdder refused) throws IOException {
        if (!probe.isConsumed()) {
            refused.increment();
            exchange.getResponseHeaders()
                    .set(
                            "Retry-After",
                            Long.toString(TimeUnit.NANOSECONDS.toSeconds(probe.getNanosToWaitForRefill()) + 1));
        }
        exchange.sendResponseHeaders(probe.isConsumed() ? 204 : 429, -1);
        exchange.close();
    }

    /** With, without, without, with: a drift in the machine's speed cancels out. */
    private static void successes(ClientPolicy policy) throws Exception {
        try (Server server = Server.plain(Sides.HandWritten.class)) {
            RestClient with = client(server.url("/success"), RestClientPolicy.of(policy));
            RestClient without = client(server.url("/success"), builder -> {});
            Samples ratios = new Samples();
            for (int round = -ROUNDS / 2; round < ROUNDS; round++) {
                double first = call(with, 8, 1).completed();
                double theirs =
                        call(without, 8, 1).completed() + call(without, 8, 1).completed();
                double ratio = (first + call(with, 8, 1).completed()) / theirs;
                if (round >= 0) {
                    ratios.add(ratio);
                }
            }
            System.out.println("a successful call, against no policy: ratio " + ratios.summary("%.2f"));
        }
    }

    private record Tally(long completed, long failed) {}

    /** Each caller starts its next call as soon as one ends. */
    private static Tally call(RestClient client, int callers, int seconds) throws InterruptedException {
        LongAdder completed = new LongAdder();
        LongAdder failed = new LongAdder();
        AtomicBoolean running = new AtomicBoolean(true);
        List<Thread> threads = Stream.generate(() -> new Thread(() -> {
                    while (running.get()) {
                        (Result.of(() -> client.get().retrieve().toEntity(String.class)) instanceof Result.Ok
                                        ? completed
                                        : failed)
                                .increment();
                    }
                }))
                .limit(callers)
                .toList();
        threads.forEach(Thread::start);
        TimeUnit.SECONDS.sleep(seconds);
        Tally tally = new Tally(completed.sum(), failed.sum());
        running.set(false);
        for (Thread thread : threads) {
            thread.join();
        }
        return tally;
    }
}
