"""A maze and its copies never see each other's writes."""

from esokernel.machines.labyrinth.maze import Maze


def test_a_copy_and_its_original_each_keep_their_own_writes():
    maze = Maze(["abc", "def"], 0)
    maze.write(0, 0, "1")
    twin = maze.copy()
    maze.write(0, 1, "2")
    twin.write(0, 2, "3")
    twin.write(3, 1, "4")
    maze.write(1, 0, "5")
    assert [*maze.lines()] == ["12c", "5ef"]
    assert [*twin.lines()] == ["1b3", "def", "", "\x004"]


def test_mazes_with_the_same_cells_are_the_same_however_they_came_about():
    maze = Maze(["abc", "def"], 0)
    twin = maze.copy()
    twin.write(1, 1, "x")
    assert not maze.same_state(twin)
    twin.write(1, 1, "e")
    assert maze.same_state(twin)
    maze.write(1, 1, "y")
    assert not maze.same_state(twin)
    maze.write(1, 1, "e")
    twin.write(2, 0, "\0")
    assert not maze.same_state(twin)


def test_growth_counts_the_new_rows_and_cells():
    maze = Maze(["abc"], 0)
    assert [maze.growth(0, column) for column in (0, 2, 3, 9)] == [0, 0, 1, 7]
    assert [maze.growth(1, 0), maze.growth(4, 2)] == [2, 7]


def test_cells_end_at_the_padding():
    maze = Maze(["ab", "c"], 2)
    places = [(0, 1), (1, 1), (1, 2), (2, 0), (-1, 0), (0, -1)]
    assert [maze.cell(*place) for place in places] == ["b", " ", None, None, None, None]
