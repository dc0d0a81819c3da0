package dev.handled.test;

import dev.handled.catalog.ProblemCatalog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.springframework.util.Assert;

/**
 * Fails a test when the application's error codes, their statuses or their JSON fields differ from a committed file:
 *
 * <pre>{@code
 * ProblemContract.verify(catalog, Path.of("src/test/resources/problems.json"));
 * }</pre>
 *
 * <p>The file has the {@link ProblemCatalog#types() declared problems}, and the codes in {@code handled.codes}. It has no
 * texts. A code that only a plain handle or a one-off {@code Problem} gives is not declared, and so is not compared.
 *
 * @since 0.4.0
 */
public final class ProblemContract {

    private static final String UPDATE = "handled.contract.update";

    private ProblemContract() {}

    /**
     * Compares the catalogue with the file. A missing file is written, and the test fails that once. With the system
     * property {@code handled.contract.update=true}, the file is rewritten and the test passes.
     *
     * @throws AssertionError for any difference, with what breaks a client listed first
     */
    public static void verify(ProblemCatalog catalog, Path file) {
        Assert.notNull(catalog, "'catalog' must not be null");
        Assert.notNull(file, "'file' must not be null");
        ContractSnapshot current = ContractSnapshot.of(catalog);
        try {
            boolean update = Boolean.getBoolean(UPDATE);
            if (update || Files.notExists(file)) {
                Files.createDirectories(
                        Objects.requireNonNull(file.toAbsolutePath().getParent()));
                Files.writeString(file, current.toJson());
                if (!update) {
                    throw new AssertionError(file
                            + " did not exist, and has been written. Review it, commit it, and run the test again.");
                }
            } else {
                compare(read(file), current, file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("Could not read or write " + file, failure);
        }
    }

    private static ContractSnapshot read(Path file) throws IOException {
        try {
            return ContractSnapshot.parse(Files.readString(file));
        } catch (IllegalArgumentException | CharacterCodingException invalid) {
            throw new AssertionError(
                    file + " is not a list of error codes. Restore it, or rewrite it with -D" + UPDATE + "=true.",
                    invalid);
        }
    }

    private static void compare(ContractSnapshot committed, ContractSnapshot current, Path file) {
        List<String> breaking = current.breaksSince(committed);
        List<String> compatible = current.additionsSince(committed);
        if (!breaking.isEmpty() || !compatible.isEmpty()) {
            throw new AssertionError("The errors differ from " + file + ".\n"
                    + section("These changes break clients:", breaking)
                    + section("These changes only need the file to be updated:", compatible)
                    + "To accept them, run the test with -D" + UPDATE + "=true and commit the file.");
        }
    }

    private static String section(String heading, List<String> changes) {
        return changes.isEmpty() ? "" : heading + "\n  - " + String.join("\n  - ", changes) + "\n";
    }
}
