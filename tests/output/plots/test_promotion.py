import exactpc as pc


def test_plots(run, tmp_path):
    run("audit", "leader", "--plot", "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert "End the name" in run("promote", "leader", 4, "--plot", "a.doc", status=2).stderr
    result = pc.promote(pc.sample("paper").with_labels([r"$\bad{$", "b", "c", "d"]), 3)
    bars, heat, _ = pc.plot(result, tmp_path / "a.svg").axes
    assert [bar.get_width() for bar in bars.patches] == [3, 2, 1, -6, 0, 0, 0, 0]
    assert heat.images[0].get_array()[0].tolist() == [0, -1, -2, -9]
