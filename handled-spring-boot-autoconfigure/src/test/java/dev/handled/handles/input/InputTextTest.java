package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InputTextTest {

    @ParameterizedTest
    @EnumSource
    void theManualListsEachKeyWithItsText(InputText text) throws IOException {
        assertThat(Files.readString(Path.of("../docs/configuration.md")))
                .contains("| `" + text.key() + "` | " + text.english + " |");
    }
}
