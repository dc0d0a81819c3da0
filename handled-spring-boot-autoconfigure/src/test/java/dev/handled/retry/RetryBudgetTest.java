package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.Result;
import dev.handled.testing.Stub;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class RetryBudgetTest {

    @AutoClose
    private final Stub stub = new Stub();

    private int requestsFor(int calls, Caller.Client client) {
        int before = stub.requests();
        IntStream.range(0, calls).forEach(i -> Result.of(() -> client.call("GET", stub.url() + "/" + i)));
        return stub.requests() - before;
    }

    @ParameterizedTest
    @EnumSource(names = {"REST_ON_JDK", "WEB_ON_REACTOR"})
    void aServiceThatStaysDownGetsAHundredRetries(Caller caller) {
        try (Caller.Client client = caller.start("handled.clients.retry=true")) {
            stub.replies(503, "");

            assertThat(requestsFor(1_000, client)).isEqualTo(1_100);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REST_ON_JDK", "WEB_ON_REACTOR"})
    void tenSuccessesEarnARetryAndAStatedDelayCostsNone(Caller caller) {
        try (Caller.Client client = caller.start("handled.clients.retry=true", "handled.clients.retry-tokens=2");
                Stub other = new Stub()) {
            stub.replies(503, "");
            assertThat(requestsFor(3, client)).isEqualTo(5);
            assertThat(client.outcome(catchThrowable(() -> client.call("GET", stub.url())))
                            .stopsAutomaticRetries())
                    .isTrue();

            other.replies(503, "");
            assertThatThrownBy(() -> client.call("GET", other.url())).hasMessageContaining("503");
            assertThat(other.requests()).isEqualTo(3);

            stub.replies(503, "", "Retry-After-Ms: 1");
            assertThat(requestsFor(1, client)).isEqualTo(3);

            stub.replies(200, "");
            requestsFor(19, client);
            stub.replies(503, "");
            assertThat(requestsFor(2, client)).isEqualTo(3);
        }
    }

    @Test
    void minusOneIsNoLimitAndLessIsRefused() {
        try (Caller.Client client =
                Caller.REST_ON_JDK.start("handled.clients.retry=true", "handled.clients.retry-tokens=-1")) {
            stub.replies(503, "");
            assertThat(requestsFor(60, client)).isEqualTo(180);
        }
        assertThatThrownBy(
                        () -> Caller.REST_ON_JDK.start("handled.clients.retry=true", "handled.clients.retry-tokens=-2"))
                .rootCause()
                .hasMessageContainingAll("handled.clients.retry-tokens", "-1");
    }
}
