package dev.handled.slices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.testing.Stub;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webclient.test.autoconfigure.WebClientTest;
import org.springframework.web.reactive.function.client.WebClient;

@WebClientTest(properties = {"handled.clients.retry=true", "handled.retry.initial-back-off=1ms"})
class WebClientSliceTest {

    @Test
    void theClientRetriesAsInProduction(@Autowired WebClient.Builder builder) {
        try (Stub stub = new Stub()) {
            stub.handles(exchange -> Stub.send(exchange, stub.requests() < 3 ? 503 : 200, "fine", 0));

            assertThat(builder.build()
                            .get()
                            .uri(stub.url())
                            .retrieve()
                            .bodyToMono(String.class)
                            .block())
                    .isEqualTo("fine");
        }
    }

    @Test
    void theRegistryHasTheApplicationsHandles(@Autowired HandleRegistry registry) {
        assertThat(registry.sources()).anyMatch(source -> source.name().equals("quotaHandle"));
    }
}
