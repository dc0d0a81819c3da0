package dev.handled.handles.data.shelves;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToOne;
import jakarta.validation.constraints.NotBlank;
import java.util.List;

@Entity
public class Book {

    @Id
    public Long id;

    @NotBlank
    public String title;

    public Integer pages;

    @ElementCollection
    public List<String> tags;

    @ManyToOne
    public Book sequel;

    @ManyToOne
    public Author author;

    @Lob
    public String text;

    public String getLabel() {
        return title;
    }
}
