package dev.handled.bare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.outcome.Outcome;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ClassPathResource;

/** Libraries of versions that the handles were not written for, in a JVM of their own. */
@Tag("slow")
class OtherVersionsTest {

    private static final String CORE = BareClassPathTest.CORE + "|(slf4j-api|logback-(core|classic))-\\d.*";

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry")
    static class Breakers {

        @Bean
        CircuitBreakerRegistry breakers() {
            return CircuitBreakerRegistry.ofDefaults();
        }

        @Bean
        ApplicationRunner refusal(CircuitBreakerRegistry breakers, HandleRegistry registry) {
            return arguments -> {
                breakers.circuitBreaker("one").transitionToOpenState();
                try {
                    breakers.circuitBreaker("one").acquirePermission();
                } catch (RuntimeException refused) {
                    System.out.println(Outcome.of(registry, refused));
                }
            };
        }
    }

    @Test
    void resilience4j1WorksWithItsRegistryAsABean(@TempDir Path directory) throws Exception {
        assertThat(BareClassPathTest.run(
                        CORE,
                        directory,
                        Path.of("target/resilience4j-1/*"),
                        "--spring.main.sources=" + Breakers.class.getName()))
                .containsPattern("503 unavailable, retry after PT\\d\\d");
    }

    @Test
    void anIntegrationThatDoesNotLinkIsSkippedWithOneWarning(@TempDir Path directory) throws Exception {
        // Of the whole library, only the class that is probed for.
        String probed = "io/github/resilience4j/circuitbreaker/CallNotPermittedException.class";
        Files.createDirectories(directory.resolve(probed).getParent());
        Files.write(directory.resolve(probed), new ClassPathResource(probed).getContentAsByteArray());

        assertThat(BareClassPathTest.run(CORE, directory, directory, "--debug=false")
                        .lines()
                        .filter(line -> line.contains("WARN")))
                .singleElement()
                .asString()
                .contains("'resilience4j-circuit-breaker' is skipped");
    }
}
