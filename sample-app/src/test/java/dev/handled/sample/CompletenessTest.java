package dev.handled.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.catalog.ProblemCatalog;
import dev.handled.test.ProblemContract;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(Home.class)
@Import(ErrorHandles.class)
@EnableConfigurationProperties(QuotaFilter.Quota.class)
class CompletenessTest {

    @Test
    void everyExceptionHasAnAnswer(@Autowired ProblemCatalog catalog) {
        assertThat(catalog.unanswered("dev.handled.sample")).isEmpty();
    }

    @Test
    void theErrorsAreAsCommitted(@Autowired ProblemCatalog catalog) {
        ProblemContract.verify(catalog, Path.of("src/test/resources/problems.json"));
    }

    @Test
    void theRootLeadsToTheCatalogue(@Autowired MockMvcTester mvc) {
        assertThat(mvc.get().uri("/")).hasRedirectedUrl("/problems");
        assertThat(mvc.get().uri("/problems"))
                .bodyText()
                .contains("order_missing", "already_shipped", "too_heavy", "undeliverable");
    }
}
