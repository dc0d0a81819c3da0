package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.testing.Stub;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.util.Assert;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import reactor.core.publisher.Mono;

/** A WebClient retry runs on another thread than the first attempt, where a filter's thread-locals are gone. */
class ThreadBoundFiltersTest {

    private static final ThreadLocal<String> TENANT = ThreadLocal.withInitial(() -> "nobody");

    @AutoClose
    private static final Caller.Client CLIENT = Caller.WEB_ON_REACTOR.start("handled.clients.retry=true");

    @AutoClose
    private final Stub stub = new Stub();

    private final List<String> seen = new CopyOnWriteArrayList<>();

    private Throwable callWith(ExchangeFilterFunction filter) {
        stub.handles(exchange -> {
            seen.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().get("X-Tenant") + " "
                    + exchange.getRequestHeaders().get("Cookie"));
            Stub.send(exchange, seen.size() == 1 ? 503 : 200, "busy", 0);
        });
        TENANT.set("acme");
        try {
            return catchThrowable(CLIENT.app()
                    .bean(WebClient.Builder.class)
                    .filter(filter)
                    .build()
                    .get()
                    .uri(stub.url())
                    .retrieve()
                    .toBodilessEntity()::block);
        } finally {
            TENANT.remove();
        }
    }

    private static void assertIsTheFirstResponse(Throwable failure) {
        assertThat(failure)
                .isInstanceOfSatisfying(
                        WebClientResponseException.ServiceUnavailable.class,
                        response ->
                                assertThat(response.getResponseBodyAsString()).isEqualTo("busy"));
    }

    @Test
    void aRetryCarriesTheFirstAttemptsHeadersAndCookies() {
        assertThat(callWith((request, next) -> next.exchange(ClientRequest.from(request)
                        .header("X-Tenant", TENANT.get())
                        .cookie("tenant", TENANT.get())
                        .build())))
                .isNull();

        assertThat(seen).hasSize(2).containsOnly("/ [acme] [tenant=acme]");
    }

    @Test
    void aRetryForAnotherUrlIsNotSent() {
        assertIsTheFirstResponse(callWith((request, next) -> next.exchange(ClientRequest.from(request)
                .url(URI.create(stub.url() + "/" + TENANT.get()))
                .build())));

        assertThat(seen).containsExactly("/acme null null");
    }

    @Test
    void aFilterThatFailsOnTheOtherThreadLeavesTheFirstResponse() {
        assertIsTheFirstResponse(callWith((request, next) -> {
            Assert.state(TENANT.get().equals("acme"), "No request scope");
            return next.exchange(request);
        }));

        assertThat(seen).hasSize(1);
    }

    @Test
    void aFilterThatBlocksStillCan() {
        assertThat(callWith((request, next) -> next.exchange(ClientRequest.from(request)
                        .header(
                                "X-Tenant",
                                Mono.just("acme")
                                        .delayElement(Duration.ofMillis(1))
                                        .block())
                        .build())))
                .isNull();

        assertThat(seen).hasSize(2);
    }
}
