package dev.handled.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.javapoet.ClassName;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class MetadataAndHintsTest {

    @Test
    void everyPropertyHasADescriptionAndADefaultAndIsInTheReference() throws IOException {
        JsonNode properties = JsonMapper.shared()
                .readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
                .path("properties");
        String reference = Files.readString(Path.of("../docs/reference/settings.md"));
        Set<String> withoutDefault = Set.of(
                "handled.mappings",
                "handled.codes",
                "handled.catalog.packages",
                "handled.catalog.paths-to-exclude",
                "handled.catalog.paths-to-match",
                "handled.clients.request-budget",
                "handled.type-base-uri",
                "handled.escape-logged-exceptions",
                "handled.log-levels",
                "handled.sse.error-event",
                "handled.stack-traces",
                "handled.transactions.on-err");

        assertThat(properties.valueStream())
                .filteredOn(property -> property.path("name").asString().startsWith("handled."))
                .hasSizeGreaterThan(10)
                .allSatisfy(property -> {
                    String name = property.path("name").asString();
                    assertThat(property.path("description").asString(""))
                            .as(name)
                            .endsWith(".");
                    assertThat(property.has("defaultValue")).as(name).isEqualTo(!withoutDefault.contains(name));
                    assertThat(reference).contains("`" + name + "`");
                });
    }

    @Test
    void everyClassThatIsProbedForExistsAndHasAHint() throws IOException {
        RuntimeHints hints = new RuntimeHints();
        new HandledRuntimeHints().registerHints(hints, getClass().getClassLoader());
        List<String> probed = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Pattern.compile("(?:is|(?<!compute)If)Present\\(\\s*\"([^\"]+)\"")
                        .matcher(Files.readString(file))
                        .results()
                        .forEach(match -> probed.add(match.group(1)));
            }
        }

        assertThat(probed)
                .filteredOn(name -> !name.contains(".cloud.stream.")) // only the comparison tests have it
                .hasSizeGreaterThan(20)
                .allMatch(name -> RuntimeHintsPredicates.reflection()
                        .onType(TypeReference.of(name))
                        .test(hints));
    }

    @Test
    void aMappedExceptionGetsAHint() {
        new ApplicationContextRunner()
                .withUserConfiguration(HandledAutoConfiguration.class)
                .withPropertyValues(
                        "handled.mappings[0].exception=java.io.EOFException", "handled.mappings[0].status=400")
                .run(context -> {
                    DefaultGenerationContext generation = new DefaultGenerationContext(
                            new NameGenerator(ClassName.get("app", "App")), new InMemoryGeneratedFiles());
                    new MappingsAotProcessor()
                            .processAheadOfTime(context.getBeanFactory())
                            .applyTo(generation, null);

                    assertThat(RuntimeHintsPredicates.reflection().onType(EOFException.class))
                            .accepts(generation.getRuntimeHints());
                });
    }
}
