package dev.handled.slices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.catalog.ProblemCatalog;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.MediaType;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(SlicedController.class)
class WebMvcSliceTest {

    @Autowired
    MockMvcTester mvc;

    @Test
    void answersAsProductionDoes() {
        assertThat(mvc.get().uri("/limited"))
                .hasStatus(429)
                .hasHeader("Retry-After", "30")
                .hasBodyTextEqualTo(SlicedController.LIMITED);
        assertThat(mvc.get().uri("/returned")).hasStatus(409).hasContentType(MediaType.APPLICATION_PROBLEM_JSON);
        assertThat(mvc.get().uri("/retired"))
                .hasStatus(410)
                .bodyJson()
                .extractingPath("detail")
                .isEqualTo("Retired");
        assertThat(mvc.get().uri("/nowhere"))
                .hasStatus(404)
                .bodyJson()
                .extractingPath("code")
                .isEqualTo("not_found");
    }

    @Test
    void theCatalogIsThere(@Autowired ProblemCatalog catalog) {
        assertThat(catalog.unanswered("dev.handled.catalog.shop"))
                .contains(dev.handled.catalog.shop.Errors.Forgotten.class)
                .doesNotContain(dev.handled.catalog.shop.Errors.TooHeavy.class);
    }
}
