package dev.handled.bench;

import com.sun.management.ThreadMXBean;
import dev.handled.outcome.Outcome;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Counts the bytes that a request allocates in a running Tomcat. With {@code -XX:TieredStopAtLevel=1} there is no escape analysis,
 * so the counts repeat from run to run. The argument {@code shop} measures the application with JPA and Security.
 */
public final class Allocations {

    private static final int CALLS = 20_000;

    private Allocations() {}

    public static void main(String[] args) throws Exception {
        if (args.length > 0) {
            compare(Shop.class, Shop.class, Map.of("/orders/1", 200));
            return;
        }
        compare(
                Sides.Handled.class,
                Sides.HandWritten.class,
                Map.of("/success", 200, "/controller", 429, "/returned", 429));
        LookupBenchmark lookups = new LookupBenchmark();
        System.out.printf("%s.of: %d bytes%n", Outcome.class.getSimpleName(), bytesOf(lookups::wholeDecision));
    }

    private static void compare(Class<?> ours, Class<?> theirs, Map<String, Integer> statuses) throws Exception {
        Map<String, Long> with = measure(ours, true, statuses);
        Map<String, Long> without = measure(theirs, false, statuses);
        without.forEach((path, bytes) ->
                System.out.printf("%s: %d bytes with the starter, %d without%n", path, with.get(path), bytes));
    }

    private static Map<String, Long> measure(Class<?> side, boolean starter, Map<String, Integer> statuses)
            throws Exception {
        try (ConfigurableApplicationContext application =
                SpringApplication.run(new Class<?>[] {BenchApplication.class, side}, new String[] {
                    "--handled.enabled=" + starter,
                    "--error.handling.enabled=false",
                    "--server.port=0",
                    "--server.address=127.0.0.1",
                    "--spring.main.banner-mode=off",
                    "--logging.level.root=off"
                })) {
            SocketlessConnection connection = new SocketlessConnection((TomcatWebServer)
                    Objects.requireNonNull(((WebServerApplicationContext) application).getWebServer()));
            Map<String, Long> bytes = new LinkedHashMap<>();
            for (Map.Entry<String, Integer> request : new TreeMap<>(statuses).entrySet()) {
                bytes.put(request.getKey(), bytesOf(() -> connection.get(request.getKey(), request.getValue()) > 0));
            }
            return bytes;
        }
    }

    /** The first pass warms up. */
    private static long bytesOf(Callable<?> call) throws Exception {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = 0;
        for (int pass = 0; pass < 2; pass++) {
            before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < CALLS; i++) {
                call.call();
            }
        }
        return Math.round((threads.getCurrentThreadAllocatedBytes() - before) / (double) CALLS);
    }
}
