package dev.handled.slices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.client.ExpectedCount.twice;
import static org.springframework.test.web.client.match.MockRestRequestMatchers.requestTo;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withServiceUnavailable;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withSuccess;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withTooManyRequests;

import dev.handled.HandleRegistry;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.restclient.test.autoconfigure.RestClientTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.web.client.RestClient;

@RestClientTest(
        properties = {
            "handled.clients.retry=true",
            "handled.clients.hold-back=true",
            "handled.retry.initial-back-off=1ms"
        })
class RestClientSliceTest {

    @TestConfiguration
    static class Client {
        @Bean
        RestClient client(RestClient.Builder builder) {
            return builder.build();
        }
    }

    @Test
    void theClientRetriesAsInProduction(@Autowired RestClient client, @Autowired MockRestServiceServer server) {
        server.expect(twice(), requestTo("/rates")).andRespond(withServiceUnavailable());
        server.expect(requestTo("/rates")).andRespond(withSuccess("fine", null));

        assertThat(client.get().uri("/rates").retrieve().body(String.class)).isEqualTo("fine");
    }

    @RepeatedTest(2)
    void oneTestsRetryAfterHoldsNoOtherTestBack(@Autowired RestClient client, @Autowired MockRestServiceServer server) {
        server.expect(requestTo("/limited")).andRespond(withTooManyRequests(60));

        assertThatThrownBy(() -> client.get().uri("/limited").retrieve().toBodilessEntity())
                .hasMessageContaining("429");
        server.verify();
    }

    @Test
    void theRegistryHasTheApplicationsHandles(@Autowired HandleRegistry registry) {
        assertThat(registry.sources()).anyMatch(source -> source.name().equals("quotaHandle"));
    }
}
