package dev.handled.slices;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.http.MediaType;
import org.springframework.test.web.reactive.server.WebTestClient;

@WebFluxTest(SlicedController.class)
class WebFluxSliceTest {

    @Autowired
    WebTestClient client;

    @Test
    void answersAsProductionDoes() {
        client.get()
                .uri("/limited")
                .exchange()
                .expectStatus()
                .isEqualTo(429)
                .expectHeader()
                .valueEquals("Retry-After", "30")
                .expectBody(String.class)
                .isEqualTo(SlicedController.LIMITED);
        client.get()
                .uri("/returned")
                .exchange()
                .expectStatus()
                .isEqualTo(409)
                .expectHeader()
                .contentType(MediaType.APPLICATION_PROBLEM_JSON);
    }
}
