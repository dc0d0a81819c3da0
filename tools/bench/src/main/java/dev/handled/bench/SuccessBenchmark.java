package dev.handled.bench;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** What the starter adds to a request that succeeds. Read the median: a shared machine's stalls swamp the mean. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 10, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(
        value = 4,
        jvmArgs = {"-Xms512m", "-Xmx512m"})
@SuppressWarnings("NullAway.Init") // JMH sets the fields
public class SuccessBenchmark {

    @Param({"false", "true"})
    public boolean starter;

    /** Failures change what the JIT compiler inlines into the code that successes share with them. */
    @Param({"false", "true"})
    public boolean afterFailures;

    private ConfigurableApplicationContext application;
    private SocketlessConnection connection;

    @Setup
    public void start() throws Exception {
        application = SpringApplication.run(
                new Class<?>[] {BenchApplication.class, starter ? Sides.Handled.class : Sides.HandWritten.class},
                new String[] {
                    "--handled.enabled=" + starter,
                    "--error.handling.enabled=false",
                    "--server.port=0",
                    "--server.address=127.0.0.1",
                    "--spring.main.banner-mode=off",
                    "--logging.level.root=off"
                });
        connection = new SocketlessConnection(
                (TomcatWebServer) Objects.requireNonNull(((WebServerApplicationContext) application).getWebServer()));
        for (int i = 0; afterFailures && i < 5_000; i++) {
            connection.get("/success", 200);
            connection.get("/controller", 429);
            connection.get("/returned", 429);
            connection.get("/bug", 500);
            connection.get("/filter", starter ? 429 : 500);
        }
    }

    @TearDown
    public void stop() {
        application.close();
    }

    @Benchmark
    public long success() throws Exception {
        return connection.get("/success", 200);
    }
}
