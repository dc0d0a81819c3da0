package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.outcome.Outcome;
import dev.handled.property.RateLimit;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.http.HttpHeaders;

class HeaderNamesTest {

    @Test
    void ourHeadersReplaceThoseDeclaredInAnotherCase() {
        HttpHeaders declared = new HttpHeaders();
        declared.set("retry-after", "5");
        declared.set("cache-control", "max-age=60");

        assertThat(sentFor(declared).entrySet())
                .containsExactly(
                        Map.entry("Retry-After", List.of("30")), Map.entry("Cache-Control", List.of("no-store")));
    }

    @Test
    void declaredHeadersKeepTheirOrder() {
        HttpHeaders declared = new HttpHeaders();
        declared.set("X-Tenant", "7");
        declared.set("X-Plan", "free");

        assertThat(sentFor(declared).keySet()).containsExactly("X-Tenant", "X-Plan", "Retry-After", "Cache-Control");
    }

    private static Map<String, List<String>> sentFor(HttpHeaders declared) {
        Outcome outcome = Outcome.of(
                HandleRegistry.builder().build(),
                HandledException.stackless("limited", null, RateLimit.after(Duration.ofSeconds(30)), declared));
        ProblemHeadersFactory headers =
                new ProblemHeadersFactory(new ProblemRenderer.Settings(null, "", QuotaHeaders.NONE, false), true);
        return headers.of(outcome, Mockito.mock(ProblemExchange.class));
    }
}
