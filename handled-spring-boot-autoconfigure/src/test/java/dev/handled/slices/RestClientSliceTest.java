package dev.handled.slices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.client.ExpectedCount.twice;
import static org.springframework.test.web.client.match.MockRestRequestMatchers.requestTo;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withServiceUnavailable;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withSuccess;

import dev.handled.HandleRegistry;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.restclient.test.autoconfigure.RestClientTest;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.web.client.RestClient;

@RestClientTest(properties = {"handled.clients.retry=true", "handled.retry.initial-back-off=1ms"})
class RestClientSliceTest {

    @Test
    void theClientRetriesAsInProduction(
            @Autowired RestClient.Builder builder, @Autowired MockRestServiceServer server) {
        server.expect(twice(), requestTo("/rates")).andRespond(withServiceUnavailable());
        server.expect(requestTo("/rates")).andRespond(withSuccess("fine", null));

        assertThat(builder.build().get().uri("/rates").retrieve().body(String.class))
                .isEqualTo("fine");
    }

    @Test
    void theRegistryHasTheApplicationsHandles(@Autowired HandleRegistry registry) {
        assertThat(registry.sources()).anyMatch(source -> source.name().equals("quotaHandle"));
    }
}
