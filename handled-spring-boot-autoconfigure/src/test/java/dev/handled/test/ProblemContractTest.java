package dev.handled.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.catalog.ProblemType;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;

class ProblemContractTest {

    record Parcel(int grams, Optional<Parcel> inner) {}

    record TooHeavy(long limit, List<Parcel> parcels) {}

    static class Errors {
        @Bean
        Handle<Problem> tooHeavy() {
            return ProblemType.of(TooHeavy.class, 422).code("too_heavy").members("limit", "parcels");
        }
    }

    private static final String FILE = """
            {
              "C404": {"statuses": [404]},
              "too_heavy": {"statuses": [422], "fields": {"limit":"integer","parcels":"array","parcels[]":"object","parcels[].grams":"integer","parcels[].inner":"object"}}
            }
            """;

    @AutoClose
    private static final App APP =
            App.start(null, Errors.class, "handled.codes.404=C404", "handled.contract.update=false");

    @TempDir
    Path work;

    private Path file() {
        return work.resolve("resources/problems.json");
    }

    private void verify() {
        ProblemContract.verify(APP.bean(ProblemCatalog.class), file());
    }

    private void commit(String text) throws IOException {
        Files.createDirectories(file().getParent());
        Files.writeString(file(), text);
    }

    @Test
    void aMissingFileIsWrittenAndFailsOnce() {
        assertThatThrownBy(this::verify).isInstanceOf(AssertionError.class).hasMessageContaining("has been written");

        verify();
        assertThat(file()).hasContent(FILE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "C404": {        | "old": {"statuses": [400]}, "C404": { | true  | old was removed
            [422]            | [409]                                 | true  | too_heavy has the status [422] instead of [409]
            "limit":"integer" | "limit":"string"                     | true  | too_heavy has the field limit as integer instead of string
            "limit":         | "unit":"string","limit":              | true  | too_heavy lost the field unit
            "C404": {"statuses": [404]}, | ''                        | false | C404 is new
            "parcels[].grams":"integer", | ''                        | false | too_heavy has the new field parcels[].grams
            """)
    void eachDifferenceIsNamedAndClassified(String now, String committed, boolean breaks, String change)
            throws IOException {
        commit(FILE.replace(now, committed));

        assertThatThrownBy(this::verify)
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(
                        (breaks ? "break clients:" : "to be updated:") + "\n  - " + change + "\nTo accept them")
                .hasMessageNotContaining(breaks ? "to be updated:" : "break clients:");
        assertThat(file()).hasContent(FILE.replace(now, committed));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "<<<<<<< HEAD", "{\"a\": 404}", "{\"a\": {\"statuses\": [\"x\"]}}"})
    void aDamagedFileIsNamedAndKeptUntilItIsUpdated(String text) throws IOException {
        commit(text);

        assertThatThrownBy(this::verify).hasMessageContaining("problems.json is not a list of error codes");
        assertThat(file()).hasContent(text);

        System.setProperty("handled.contract.update", "true");
        try {
            verify();
        } finally {
            System.clearProperty("handled.contract.update");
        }
        assertThat(file()).hasContent(FILE);
    }

    @Test
    void anyCodesAndFieldsAreReadAsTheyWereWritten() {
        Random random = new Random(32);
        Supplier<String> text = () -> random.ints(1 + random.nextInt(8), 0, 300)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        for (int i = 0; i < 300; i++) {
            ContractSnapshot written = new ContractSnapshot(new TreeMap<>());
            for (int codes = random.nextInt(4); codes > 0; codes--) {
                ContractSnapshot.Entry entry = new ContractSnapshot.Entry();
                random.ints(1 + random.nextInt(2), 400, 600).forEach(entry.statuses()::add);
                random.ints(random.nextInt(3)).forEach(field -> entry.fields().put(text.get(), text.get()));
                written.codes().put(text.get(), entry);
            }

            assertThat(ContractSnapshot.parse(written.toJson())).isEqualTo(written);
        }
    }
}
