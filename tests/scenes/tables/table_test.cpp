#include <doctest/doctest.h>

#include <cmath>

#include <pluck/error.hpp>

#include "scenes/tables/reading.hpp"
#include "scenes/text/encodings.hpp"

namespace pluck::test {

TEST_CASE("a table reads the same however it is saved") {
    const std::string forms[] = {
        "0.5,1.25,2\n-3,4,5\n",
        "x,y,z\r\n0.5,1.25,2\r\n-3,4,5",
        "0.5, 1.25, 2,\r-3, +4, 5e0,\r",
        "0,5;1,25;2\n-3;4;5\n",
        "sep=;\nX;Y;Z\n0,5;1,25;2\n;;\n-3;4;5\n",
        "0,5\t1,25\t2\n-3\t\t4 5\n",
        "  0.5   1.25 2\n\n  -3 4 5  \n",
        "0,5 1,25 2\n-3 4 5\n",
        "\"x\",\"y\",\"z\"\n\"0,5\",\"1,25\",\"2\"\n\"-3\",\"4\",\"5\"\n",
        "\"x,y,z\"\n\"0.5,1.25,2\"\n\"-3,4,5\"\n",
        "Scan 2024,,\n,,\nZ,x,Y\n2,0.5,1.25\n5,-3,4\n",
        "Probe points, second run\nRun 3 of 12\n0.5,1.25,2\n-3,4,5\n",
        "The x y z of each probe\n0.5 1.25 2\n-3 4 5\n",
        "Scan of part\n0.5 1.25 2\n-3 4 5\n",
        "# units: mm, frame: base, date: today\n0.5,1.25,2\n-3,4,5\n",
        "# made by me, Monday, v2\n0.5,1.25,2\n-3,4,5\n",
        "force_sensor_z,force_sensor_y,force_sensor_x\n2,1.25,0.5\n5,4,-3\n",
        "# my probe points\n0.5 1.25 2\n-3 4 5\n",
        "probe_z,probe_y,probe_x,nx,ny,nz,quality\n2,1.25,0.5,0,0,1,7\n5,4,-3,0,0,1,7\n",
        "2\n0.5 1.25 2\n-3 4 5\n",
        "# z,y,x\n2 1.25 0.5\n# halfway\n5 4 -3 # last\n",
        "//Z,Y,X,R\n2,1.25,0.5,255\n5,4,-3,255\n",
        "z y x id\n2 1.25 0.5 a\n5 4 -3 b\n",
        ",x (mm),y (mm),z (mm)\n0,0.5,1.25,2\n1,-3,4,5\n",
        "name,pos_z,pos_y,pos_x,note\n\"a, \"\"b\"\"\",2,1.25,0.5,\"two\nlines\"\n#N/A,5,4,-3,\n",
        "a\tb\tc\td\tx\ty\tz\n\t\t\t\t0.5\t1.25\t2\nq r\t\t\t\t-3\t4\t5\n",
        "t;x;y;z\ns;mm;[mm];-\n0;0,5;1,25;2\n1;-3;4;5\n",
        "east,north,height\n0.5,1.25,2\n-3,4,5\n",
        ",,0.5,1.25,2\n,,-3,4,5\n",
        "x,y,z\n0.5,1.25,2\n\uFEFFx,y,z\n\u22123,4\u00A0,0.5D1\n",
        as_utf16("x\ty\tz\r\n0.5\t1.25\t2\r\n-3\t4\t5\r\n"),
    };
    for (const std::string& form : forms) {
        INFO(form);
        CHECK(table_rows<Vec3d>(form) == std::vector<Vec3d>{{0.5, 1.25, 2}, {-3, 4, 5}});
    }
}

TEST_CASE("a faulty or ambiguous table is refused with its line and cause") {
    const std::pair<std::string, const char*> cases[] = {
        {"", "list.csv: it is empty"},
        {"one\ntwo\n", "no rows of numbers"},
        {"1,2,x\n4,5,6\n", ":1: z is \"x\", which is not a number"},
        {"x,y,z\nabc,def,ghi\n4,5,6\n", ":2: x is \"abc\""},
        {"x,y,z\n-,-,-\n4,5,6\n", ":2: x is \"-\""},
        {"x,y,z\n1\u00A0500,2,3\n", "1<no-break space>500"},
        {"1,2,3\n\n4,5\n", ":3: \"4,5\" has 2 fields"},
        {"1,2,3\n#N/A,5,6\n", ":2: x is \"#N/A\""},
        {"x,y,z\n1,,3\n", ":2: there is no value for y"},
        {"1 2\n", ":1: 2 fields where x,y,z is expected"},
        {"1 2 3 4\n", "name the columns in a header"},
        {"0,5,1,25,2,0\n", "decimal commas"},
        {"x,y,z\n0,5,1,25,2\n", "decimal commas"},
        {"0.5;1,250;2\n", "thousands separator"},
        {"\"1,250\",1,2\n", "could be a decimal mark or a thousands separator"},
        {"n/a 2 3\n4 5 6\n", ":1: x is \"n/a\""},
        {"1.234,5;1;2\n", "thousands separators"},
        {"x,y,intensity\n1,2,3\n", ":1: the header \"x,y,intensity\" lacks"},
        {"id,a,b\n1,2,3\n", ":1: the header \"id,a,b\" lacks"},
        {"tip_x,tip_y,tip_z,base_pos_x,base_pos_y,base_pos_z\n1,2,3,4,5,6\n", "--columns"},
        {",0,1,2\n0,1,2,3\n", ":2: the column number 1"},
        {"x,y,z,X\n1,2,3,4\n", "two columns for \"x\""},
        {"x,y,z,note\n1,2,3,\"open\n4,5,6,\n", ":2: a quote is never closed"},
        {"version https://git-lfs.github.com/spec/v1\n", "Git LFS"},
        {"PK\3\4\24", "save the table as CSV"},
    };
    for (const auto& [text, cause] : cases) {
        CHECK_THROWS_WITH_AS(table_rows<Vec3d>(text), doctest::Contains(cause), InputError);
    }
}

TEST_CASE("points under names that say nothing are read in order, with a warning") {
    for (const auto& [text, warning] :
         {std::pair{"a,b,c\n0,1,2\n", "as --columns x,y,z"}, std::pair{"0,1,2\n", "pandas"}}) {
        std::string warnings;
        CHECK(table_rows<Vec3d>(text, {}, &warnings) == std::vector<Vec3d>{{0, 1, 2}});
        CHECK(warnings.find(warning) != warnings.npos);
    }
}

TEST_CASE("a table may have no rows, or numbers that are not finite") {
    CHECK(table_rows<Vec3d>("x,y,z\n").empty());
    const Vec3d point = table_rows<Vec3d>("NaN,-inf,1e999").at(0);
    CHECK(std::isnan(point.x));
    CHECK(point.y == -INFINITY);
    CHECK(point.z == INFINITY);
}

TEST_CASE("a row that makes no pose is refused with its line") {
    CHECK_THROWS_WITH(table_rows<Transform>("x,y,z\n1,2,3\n\n4,nan,6\n"),
                      doctest::Contains("list.csv:4: the pose is not finite"));
}

}  // namespace pluck::test
