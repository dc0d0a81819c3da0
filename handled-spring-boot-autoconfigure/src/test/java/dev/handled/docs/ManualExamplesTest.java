package dev.handled.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.handled.docs.ExampleProject.Running;
import dev.handled.testing.Logs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;
import org.springframework.util.ClassUtils;

/** Follows each page as a reader would, and compares what it shows with a running application. */
class ManualExamplesTest {

    @TempDir
    Path directory;

    @ParameterizedTest
    @MethodSource("dev.handled.docs.Manual#pages")
    void thePageShowsWhatHappens(Path page) throws Exception {
        follow(Manual.read(page));
    }

    @ParameterizedTest
    @CsvSource({
        "'import dev.handled.catalog.AsProblem;', '', cannot find symbol",
        "HTTP/1.1 402, HTTP/1.1 403, HTTP/1.1 403",
        "'Content-Language: de', 'Content-Language: fr', Content-Language",
        "12 Euro, 13 Euro, 13 Euro"
    })
    void aWrongPageFails(String right, String wrong, String message) {
        String page = Manual.read(Path.of("../docs/guides/translations.md"));

        assertThatThrownBy(() -> follow(page.replace(right, wrong))).hasMessageContaining(message);
    }

    @Test
    void aPagesFailingTestFails() {
        String page = Manual.read(Path.of("../docs/guides/testing.md"));

        assertThatThrownBy(() -> follow(page.replace("hasStatus(404)", "hasStatus(410)")))
                .hasMessageContaining("410");
    }

    private void follow(String page) throws Exception {
        ExampleProject project = new ExampleProject();
        ExampleProject secondService = new ExampleProject();
        boolean hasSecondService = false;
        for (String section : page.split("(?m)^## ", -1)) {
            if (section.startsWith("From ")) { // the ways of migrating are alternatives
                project = new ExampleProject();
            }
            List<Block> blocks = Block.in(section);
            boolean runs = false;
            for (Block block : blocks) {
                boolean second = block.firstLine().endsWith("on port 8081");
                hasSecondService |= second;
                runs |= (second ? secondService : project).add(block)
                        || block.language().equals("console");
                (second ? project : secondService).share(block);
            }
            if (runs) {
                try (Running second = hasSecondService ? start(secondService, UnaryOperator.identity()) : null) {
                    run(
                            project,
                            blocks,
                            text -> second == null
                                    ? text
                                    : text.replace(
                                            "localhost:8081",
                                            second.app().uri("/").getAuthority()));
                }
            }
        }
    }

    private Running start(ExampleProject project, UnaryOperator<String> edit) throws Exception {
        return project.start(Files.createTempDirectory(directory, "project"), edit);
    }

    private void run(ExampleProject project, List<Block> blocks, UnaryOperator<String> edit) throws Exception {
        boolean countsDown = blocks.stream().anyMatch(block -> block.text().contains("Bucket.builder"));
        try (Logs logs = new Logs("dev.handled.explain");
                Running running = start(project, edit)) {
            for (Block block : blocks) {
                if (block.language().equals("console")) {
                    CurlExample.in(block.text()).forEach(example -> example.check(running.app(), countsDown));
                } else if (block.language().equals("log")) {
                    await().atMost(Duration.ofMinutes(1))
                            .untilAsserted(() -> assertThat(CurlExample.withoutIds(String.join("\n", logs.lines())))
                                    .contains(
                                            CurlExample.withoutIds(block.text().strip())));
                }
            }
            runTests(running);
        }
    }

    private static void runTests(Running running) {
        if (running.tests().isEmpty()) {
            return;
        }
        SummaryGeneratingListener results = new SummaryGeneratingListener();
        ClassLoader outer = ClassUtils.overrideThreadContextClassLoader(running.loader());
        try {
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(running.tests().stream()
                                            .map(DiscoverySelectors::selectClass)
                                            .toList())
                                    .filters(EngineFilter.includeEngines("junit-jupiter"))
                                    .build(),
                            results);
        } finally {
            ClassUtils.overrideThreadContextClassLoader(outer);
        }
        TestExecutionSummary summary = results.getSummary();
        assertThat(summary.getFailures().stream().map(TestExecutionSummary.Failure::getException))
                .isEmpty();
        assertThat(summary.getTestsSucceededCount())
                .isGreaterThanOrEqualTo(running.tests().size());
    }
}
