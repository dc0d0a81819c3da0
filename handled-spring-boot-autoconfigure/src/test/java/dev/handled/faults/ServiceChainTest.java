package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.http.ProblemFormat;
import dev.handled.testing.Answer;
import dev.handled.testing.Stub;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;

/** A failure at the end of three services neither repeats a write nor multiplies the load. */
@ParameterizedClass(name = "gRPC {0}, format {1}")
@CsvSource({"false, false", "false, true", "true, false", "true, true"})
@Tag("slow")
class ServiceChainTest {

    private static ServiceChain chain;

    @Parameter(0)
    boolean grpc;

    @Parameter(1)
    boolean format;

    @AutoClose
    private final Stub stub = new Stub();

    static class BootsBody {
        @Bean
        ProblemFormat format() {
            return ProblemFormat.boot();
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(boolean grpc, boolean format) {
        chain = format ? new ServiceChain(grpc, BootsBody.class) : new ServiceChain(grpc);
        try (Stub warm = new Stub()) {
            warm.replies(200, "warm");
            assertThat(chain.call("GET", warm.url()).body()).isEqualTo("warm");
        }
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        chain.close();
    }

    private static String target(String origin) {
        return origin + "/" + UUID.randomUUID();
    }

    @ParameterizedTest
    @CsvSource({
        "GET, 503, 3, 503",
        "GET, 429, 3, 429",
        "GET, 504, 3, 504",
        "GET, 502, 3, 502",
        "GET, 500, 1, 502",
        "GET, 404, 1, 502",
        "POST, 503, 3, 503",
        "POST, 429, 3, 429",
        "POST, 504, 1, 504",
        "POST, 502, 1, 502",
        "POST, 500, 1, 502"
    })
    void onlyTheLastServiceRetries(String method, int status, int calls, int expected) {
        stub.replies(status, "");
        String target = target(stub.url());

        Answer answer = chain.call(method, target);

        assertThat(List.of(answer.status(), stub.requests())).containsExactly(expected, calls);
        assertThat(ServiceChain.visits(target)).containsOnly(1);
        assertThat(answer.header("X-Should-Retry")).containsExactly("false");
    }

    @ParameterizedTest
    @ValueSource(ints = {429, 503})
    void theFirstCallerGetsTheStatusAndTheDelay(int status) {
        stub.handles(exchange ->
                Stub.send(exchange, status, "", 0, stub.requests() < 3 ? "Retry-After-Ms: 20" : "Retry-After: 1"));

        Answer answer = chain.call("GET", target(stub.url()));

        assertThat(List.of(answer.status(), stub.requests())).containsExactly(status, 3);
        assertThat(answer.header("Retry-After")).containsExactly("1");
        assertThat(answer.header("Retry-Scope")).containsExactly("/call");
        assertThat(answer.json().path("retryable").asBoolean(false)).isEqualTo(!format);
    }

    @Test
    void noFaultOnTheLastConnectionRepeatsAWrite() throws Exception {
        List<Callable<Void>> rows = new ArrayList<>();
        for (Fault fault : Fault.values()) {
            rows.add(() -> check("POST", fault));
            rows.add(() -> check("GET", fault));
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        for (Future<Void> row : threads.invokeAll(rows)) {
            row.get();
        }
        threads.shutdown();
    }

    private static Void check(String method, Fault fault) throws IOException {
        try (Stub stub = new Stub();
                Line line = new Line(
                        URI.create(stub.url()).getPort(),
                        fault,
                        Pattern.compile("^" + method),
                        () -> stub.requests() > 0)) {
            stub.replies(200, Writer.REPLY);
            String target = target("http://127.0.0.1:" + line.port());

            Answer answer = chain.call(method, target);

            String row = method + " " + fault;
            int done = fault.comesAfterTheWork() ? 1 : 0;
            if (method.equals("POST") || fault == Fault.REFUSED) {
                assertThat(ServiceChain.visits(target)).as(row).containsOnly(1);
                assertThat(stub.requests()).as(row).isEqualTo(done);
                // gRPC has one code for a retryable 502 and a 503.
                assertThat(answer.status())
                        .as(row)
                        .isIn(fault == Fault.REFUSED ? List.of(502, 503) : List.of(fault.stalls() ? 504 : 502));
            } else {
                // The last service retries, unless the response broke off while its code was reading it.
                assertThat(ServiceChain.visits(target))
                        .as(row)
                        .allMatch(visits -> visits <= (fault.name().endsWith("WITHIN_REPLY") ? 2 : 1));
                assertThat(stub.requests()).as(row).isBetween(1, done + 1);
            }
        }
        return null;
    }
}
