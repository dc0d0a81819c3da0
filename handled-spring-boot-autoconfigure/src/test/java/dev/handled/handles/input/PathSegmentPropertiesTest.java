package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import tools.jackson.core.JsonPointer;

class PathSegmentPropertiesTest {

    @Provide
    Arbitrary<List<PathSegment>> paths() {
        return Arbitraries.oneOf(
                        Arbitraries.strings()
                                .alpha()
                                .ofMinLength(1)
                                .ofMaxLength(4)
                                .map(name -> new PathSegment(name, false)),
                        Arbitraries.strings()
                                .withChars("a1./~[ ")
                                .ofMinLength(1)
                                .ofMaxLength(4)
                                .map(key -> new PathSegment(key, true)))
                .list()
                .ofMaxSize(5);
    }

    @Property(seed = "20261220")
    void aFieldPathReadsBackAndItsPointerNamesTheSameSteps(@ForAll("paths") List<PathSegment> path) {
        assertThat(PathSegment.parse(PathSegment.toParameter(path))).isEqualTo(path);

        JsonPointer pointer = JsonPointer.compile(PathSegment.toPointer(path));
        for (PathSegment step : path) {
            assertThat(pointer.getMatchingProperty()).isEqualTo(step.name());
            pointer = pointer.tail();
        }
        assertThat(pointer.matches()).isTrue();
    }

    @Property(seed = "20261220")
    void anyTextGivesStepsThatHaveNames(@ForAll @Chars({'a', '.', '[', ']'}) String text) {
        assertThat(PathSegment.parse(text)).noneMatch(step -> step.name().isEmpty());
    }
}
